using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Optimisation;

namespace Coterie.Tests.Algorithms;

public class LinkCounterTests
{
    [Theory, InlineData(1000), InlineData(LinkCounter.MostLabelsInTable + 1)]
    public void Links_are_counted_alike_in_a_table_and_by_hashing(int labels)
    {
        Random random = new(1);
        LinkCounter counter = new();
        counter.Begin(labels);
        int[] labelOf = [.. Enumerable.Range(0, 500).Select(_ => random.Next(labels))];
        for (int trial = 0; trial < 200; trial++)
        {
            int length = random.Next(1, trial % 50 == 0 ? 5000 : 100);
            int[] words = [.. Enumerable.Range(0, 2 * length).Select(_ => random.Next(1, labelOf.Length))];
            Dictionary<int, long> expected = new(Enumerable.Range(0, length)
                .AggregateBy(place => labelOf[words[place]], seed: 0L, (sum, place) => sum + words[length + place]));
            LabelRange range = new(0, labels);
            if (trial % 2 == 0)
            {
                int own = labelOf[trial % 4 == 0 ? words[0] : 0];
                expected.Remove(own, out long toOwn);
                Assert.Equal(toOwn, counter.Read(new(words, length), labelOf, own));
            }
            else
            {
                range = new(labels / 4, labels / 2);
                counter.ReadWithin(new(words, length), labelOf, range);
            }

            int least = random.Next(1, 400);
            int count = counter.TakeAtLeast(least);
            Assert.Equal(
                expected.Where(sum => range.Contains(sum.Key) && sum.Value >= least).Select(sum => (sum.Key, sum.Value)).Order(),
                counter.Labels[..count].Zip(counter.Links).Order());
        }
    }
}
