package org.pipekrylov.internal.files;

import java.nio.charset.StandardCharsets;

/** Kinds of file, told by their first bytes. Some are here only so that a refusal can say what the file is. */
enum FileSignature {
    EMPTY("empty"),
    TEXT("plain text or unknown data"),
    GZIP("gzip data", "\037\213"),
    BZIP2("bzip2 data"),
    TAR("an uncompressed tar archive"),
    ZIP("a zip archive", "PK\003\004"),
    SCIPY_SPARSE("a SciPy .npz file"),
    NUMPY_ARCHIVE("a NumPy .npz file"),
    WORKBOOK("a spreadsheet or other office file", "\320\317\021\340"),
    XZ("xz data", "\3757zXZ"),
    ZSTANDARD("Zstandard data", "(\265/\375"),
    COMPRESS("Unix compress data", "\037\235"),
    MATLAB("a MATLAB file", "MATLAB 5.0 MAT-file"),
    MATLAB_HDF5("a MATLAB file of version 7.3", "MATLAB 7.3 MAT-file"),
    NUMPY("a NumPy file", "\223NUMPY"),
    /** The class id of a vector, a matrix or an index set, in 32 or in 64 bits. */
    PETSC(
            "a PETSc binary file",
            "\0\022{N",
            "\0\022{P",
            "\0\022{R",
            "\0\0\0\0\0\022{N",
            "\0\0\0\0\0\022{P",
            "\0\0\0\0\0\022{R"),
    MARKUP("an HTML or XML page");

    private static final int ZIP_NAME_LENGTH_OFFSET = 26;
    private static final int ZIP_NAME_OFFSET = 30;
    private static final int TAR_MARK_OFFSET = 257;

    private final String description;

    @SuppressWarnings("ImmutableEnumChecker") // Private, and never written.
    private final String[] beginnings;

    FileSignature(String description, String... beginnings) {
        this.description = description;
        this.beginnings = beginnings;
    }

    String description() {
        return description;
    }

    static FileSignature of(byte[] head) {
        String text = new String(head, StandardCharsets.ISO_8859_1);
        if (text.startsWith("ustar\0", TAR_MARK_OFFSET) || text.startsWith("ustar  \0", TAR_MARK_OFFSET)) {
            return TAR;
        }
        for (FileSignature signature : values()) {
            for (String beginning : signature.beginnings) {
                if (text.startsWith(beginning)) {
                    return signature == ZIP ? ofZip(text) : signature;
                }
            }
        }
        // Three letters alone could open a Harwell-Boeing title, so look for the mark of the first block or the end.
        if (text.startsWith("BZh") && (text.startsWith("1AY&SY", 4) || text.startsWith("\027rE8P", 4))) {
            return BZIP2;
        }
        String start = text.stripLeading();
        if (start.startsWith("<!") || start.startsWith("<?") || start.regionMatches(true, 0, "<html", 0, 5)) {
            return MARKUP;
        }
        return head.length == 0 ? EMPTY : TEXT;
    }

    /** Several formats are zip archives, which the name of the first member tells apart. */
    private static FileSignature ofZip(String head) {
        if (head.length() <= ZIP_NAME_OFFSET) {
            return ZIP;
        }
        int end = Math.min(head.length(), ZIP_NAME_OFFSET + head.charAt(ZIP_NAME_LENGTH_OFFSET));
        String member = head.substring(ZIP_NAME_OFFSET, end);
        if (member.endsWith(".npy")) {
            return member.matches("(indices|row|offsets)\\.npy") ? SCIPY_SPARSE : NUMPY_ARCHIVE;
        }
        return member.matches("\\[Content_Types]\\.xml|mimetype|(_rels|docProps|xl)/.*") ? WORKBOOK : ZIP;
    }
}
