package org.pipekrylov.packaging;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;

/** The build has given each lambda a class. The other tests run those, but not every one. */
class LambdasIT {
    @Test
    void noClassLeavesALambdaToTheJvm() throws IOException {
        try (ZipFile jar = new ZipFile(Packaged.LIBRARY.toFile())) {
            for (String name : classFiles(jar)) {
                assertThat(new String(jar.getInputStream(new ZipEntry(name)).readAllBytes(), ISO_8859_1))
                        .as(name)
                        .doesNotContain("LambdaMetafactory");
            }
        }
    }

    @Test
    void eachLambdasClassPassesVerificationAndBelongsToItsNest() throws Exception {
        try (ZipFile jar = new ZipFile(Packaged.LIBRARY.toFile())) {
            List<String> lambdas = classFiles(jar).stream()
                    .filter(name -> name.contains("$$Lambda"))
                    .map(name -> name.replace(".class", "").replace('/', '.'))
                    .toList();
            assertThat(lambdas).hasSizeGreaterThan(1000);
            for (String name : lambdas) {
                Class<?> lambda = Class.forName(name);
                assertThat(lambda.getNestHost().getName()).isEqualTo(name.substring(0, name.indexOf('$')));
            }
        }
    }

    private static List<String> classFiles(ZipFile jar) {
        return jar.stream()
                .map(ZipEntry::getName)
                .filter(name -> name.endsWith(".class"))
                .toList();
    }
}
