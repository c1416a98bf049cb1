package org.pipekrylov.internal.fabric.ring;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LinkTest {
    private static final WaitStrategy WAIT_STRATEGY = new WaitStrategy(new WaitStrategy.Flags(), 2);

    /** A sender that had to wait for room would wait here for good. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 4, 16})
    void thePromisedMessagesFitWhereverTheLastOneEnded(int messages) {
        SplittableRandom random = new SplittableRandom(messages);
        for (int longest = 1; longest < 300; longest++) {
            Link link = new Link(0, 1, longest, messages);
            LinkReceiver receiver = new LinkReceiver(link);
            LinkSender sender = new LinkSender(link, WAIT_STRATEGY, WAIT_STRATEGY);
            double[] values = new double[longest];
            for (int round = 0; round < 40; round++) {
                int count = round % 2 == 0 ? longest : 1 + random.nextInt(longest);
                for (int message = 0; message < messages; message++) {
                    values[count - 1] = message;
                    sender.send(values, count, 0, 0, Link.type(0, false));
                }
                for (int message = 0; message < messages; message++) {
                    assertThat(receiver.tryReceive(values, 0, count, 0) && values[count - 1] == message)
                            .isTrue();
                    receiver.release();
                }
            }
        }
    }

    @Test
    void aSmallRingTakesOneKibibyteAndIsMadeByItsReceiver() {
        Link link = new Link(0, 1, 2, 2);
        new LinkSender(link, WAIT_STRATEGY, WAIT_STRATEGY);
        assertThat(link.ring()).isNull();
        new LinkReceiver(link);
        assertThat(link.ring().buffer().capacity()).isEqualTo(1024);
    }
}
