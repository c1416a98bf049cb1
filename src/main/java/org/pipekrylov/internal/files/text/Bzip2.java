package org.pipekrylov.internal.files.text;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;

/** A class of its own, because verifying a class that makes these streams already loads commons-compress. */
public final class Bzip2 {
    private Bzip2() {}

    public static InputStream expand(InputStream in) throws IOException {
        return new BZip2CompressorInputStream(new BufferedInputStream(in), /* decompressConcatenated= */ true);
    }

    /** Takes the number of bytes to come, so that its tables are no larger than they need. */
    public static OutputStream compress(OutputStream out, int length) throws IOException {
        return new BZip2CompressorOutputStream(out, BZip2CompressorOutputStream.chooseBlockSize(length));
    }
}
