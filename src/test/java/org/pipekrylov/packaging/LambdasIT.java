package org.pipekrylov.packaging;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.pipekrylov.internal.solver.engine.SolveObserver;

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

    @Test
    void aConstantOfAnInterfaceIsSetThoughItsLambdasClassComesFirst() throws Exception {
        try (var loader = new URLClassLoader(new URL[] {Packaged.LIBRARY.toUri().toURL()}, null)) {
            String observer = SolveObserver.class.getName();
            Class<?> lambda = Class.forName(observer + "$$Lambda1", true, loader);
            assertThat(loader.loadClass(observer).getField("NOBODY").get(null)).isInstanceOf(lambda);
        }
    }

    private static List<String> classFiles(ZipFile jar) {
        return jar.stream()
                .map(ZipEntry::getName)
                .filter(name -> name.endsWith(".class"))
                .toList();
    }
}
