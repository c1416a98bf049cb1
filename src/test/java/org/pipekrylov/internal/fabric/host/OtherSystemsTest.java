package org.pipekrylov.internal.fabric.host;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is done for Windows, macOS and OpenJ9, against stand-ins that answer as their manuals say. */
class OtherSystemsTest {
    private static final int RECORD_BYTES = 48;

    @ParameterizedTest
    @CsvSource({"Linux, LINUX", "Windows 11, WINDOWS", "Windows Server 2022, WINDOWS", "Mac OS X, MACOS", "AIX, OTHER"})
    void aSystemIsKnownByItsName(String name, OperatingSystem system) {
        assertThat(OperatingSystem.named(name)).isEqualTo(system);
    }

    @Test
    void aRunBetweenTwoTicksOfWindowsIsNotDisturbed() {
        CpuTime noTick = new CpuTime(10e6, 0);
        assertThat(noTick.share(0, OperatingSystem.WINDOWS)).isEqualTo(1);
        assertThat(noTick.share(0, OperatingSystem.LINUX)).isZero();
        assertThat(new CpuTime(46e6, 2 * 15.625e6).share(-30e6, OperatingSystem.WINDOWS))
                .isEqualTo(1);
    }

    @Test
    void aLongRunThatLosesItsCoreOnWindowsIs() {
        assertThat(new CpuTime(1e9, 0.5e9).share(0, OperatingSystem.WINDOWS)).isBetween(0.5, 0.52);
    }

    @Test
    void windowsListsCoresWithTwoThreadsAndWithOne() {
        CoreCount count = CoreCount.of(OperatingSystem.WINDOWS, windows(0b11, 0b1100, 0b1_0000, 1L << 63));
        assertThat(count).isEqualTo(new CoreCount(4, 6));
    }

    @Test
    void macOsGivesBothCountsByName() {
        Map<String, Integer> values = Map.of("hw.physicalcpu", 8, "hw.logicalcpu", 16);
        assertThat(CoreCount.of(OperatingSystem.MACOS, (library, function, arguments) -> {
                    assertThat(function).isEqualTo("sysctlbyname");
                    ((int[]) arguments[1])[0] = values.get(arguments[0]);
                    return 0;
                }))
                .isEqualTo(new CoreCount(8, 16));
    }

    @ParameterizedTest
    @CsvSource({"64, 128, 128, 64", "64, 128, 64, 32", "24, 32, 32, 24", "8, 16, 1, 1", "1, 1, 12, 12"})
    void aProcessHasItsShareOfTheCores(int cores, int threads, int allowed, int expected) {
        assertThat(new CoreCount(cores, threads).coresOf(allowed)).isEqualTo(expected);
    }

    @Test
    void aSystemThatDoesNotAnswerLeavesTheCountUnknown() {
        assertThat(CoreCount.of(OperatingSystem.WINDOWS, (library, function, arguments) -> 0))
                .isEqualTo(CoreCount.UNKNOWN);
        assertThat(CoreCount.of(OperatingSystem.MACOS, (library, function, arguments) -> -1))
                .isEqualTo(CoreCount.UNKNOWN);
        assertThat(CoreCount.of(OperatingSystem.WINDOWS, (library, function, arguments) -> {
                    throw new UnsatisfiedLinkError(library);
                }))
                .isEqualTo(CoreCount.UNKNOWN);
    }

    @Test
    void onlyACountOfEveryAllocationIsTrusted() {
        assertThat(AllocatedBytes.exact()).isTrue();
        assertThat(AllocatedBytes.exact(() -> -1)).isFalse();
        long[] readings = {0};
        assertThat(AllocatedBytes.exact(() -> readings[0]++ == 0 ? 0 : 1 << 16))
                .as("a count that moves with each new buffer")
                .isFalse();
    }

    /** Answers as {@code GetLogicalProcessorInformationEx} does, given each core's threads as a mask. */
    private static CoreCount.SystemCalls windows(long... masks) {
        return (library, function, arguments) -> {
            int[] length = (int[]) arguments[2];
            boolean room = length[0] >= RECORD_BYTES * masks.length;
            length[0] = RECORD_BYTES * masks.length;
            ByteBuffer records = ByteBuffer.wrap((byte[]) arguments[1]).order(ByteOrder.LITTLE_ENDIAN);
            for (int core = 0; room && core < masks.length; core++) {
                // The relation and the size; flags and reserved bytes; the count of groups; the mask and its group.
                records.putInt(0).putInt(RECORD_BYTES).put(new byte[22]).putShort((short) 1);
                records.putLong(masks[core]).putLong(0);
            }
            return room ? 1 : 0;
        };
    }
}
