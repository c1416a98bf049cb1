package org.pipekrylov.internal.files;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.pipekrylov.internal.files.boeing.BoeingReader;
import org.pipekrylov.internal.files.market.Banner;
import org.pipekrylov.internal.files.market.MarketReader;
import org.pipekrylov.internal.files.pieces.Pieces;
import org.pipekrylov.internal.files.pieces.PlainFile;
import org.pipekrylov.internal.files.table.TableReader;
import org.pipekrylov.internal.files.table.TripletReader;
import org.pipekrylov.internal.files.text.BadContentException;
import org.pipekrylov.internal.files.text.FileErrors;
import org.pipekrylov.internal.files.text.PeekableStream;
import org.pipekrylov.internal.files.text.ReadRequest;
import org.pipekrylov.internal.files.text.ReadTarget;
import org.pipekrylov.internal.files.text.TextScanner;
import org.pipekrylov.internal.files.text.Triplets;

/** Tells the text formats apart. */
final class TextFormats {
    private TextFormats() {}

    /** Reads a text, which workers can reach through its file if that is given. */
    static Triplets read(PeekableStream text, @Nullable PlainFile file, String name, long size, ReadRequest request)
            throws IOException {
        String head = new String(text.head(), StandardCharsets.UTF_8);
        TextScanner in = new TextScanner(text, name, size, request.sink());
        if (!in.nextFilledLine()) {
            throw new BadContentException(name, "the file is empty");
        }
        if (!Banner.begins(in.rest())) {
            OptionalInt titleLines = BoeingReader.titleLines(head);
            if (titleLines.isPresent()) {
                return BoeingReader.read(in, titleLines.getAsInt(), request.target());
            }
        }
        Pieces pieces = new Pieces(in, file, size, request.options().split());
        List<String> comments = new ArrayList<>();
        while (!Banner.begins(in.rest())) {
            if (in.hasWord()) {
                if (head.indexOf(0) >= 0 || head.startsWith("version https://git-lfs")) {
                    throw new BadContentException(name, notText(head));
                }
                in.restartLine();
                return request.target() == ReadTarget.MATRIX
                        ? TripletReader.read(in, pieces, comments)
                        : TableReader.read(in, pieces, comments, request);
            }
            if (!in.isBlankLine()) {
                comments.add(in.rest().replaceFirst("^[%#]+", "").strip());
            }
            if (!in.nextLine()) {
                throw new BadContentException(name, "the file holds only comments");
            }
        }
        return MarketReader.read(in, pieces, request);
    }

    private static String notText(String head) {
        return head.indexOf(0) >= 0
                ? FileErrors.NOT_TEXT + ", and a matrix as Matrix Market"
                : "it is a Git LFS pointer, not the data; run 'git lfs pull'";
    }
}
