using Coterie.Algorithms.Global.Levels;

namespace Coterie.Tests.Algorithms;

public class LabelWeightsTests
{
    [Fact]
    public void Sums_and_their_order_match_a_dictionary_for_few_labels_and_many_and_after_hubs()
    {
        Random random = new(1);
        LabelWeights sums = new();
        foreach (int labels in new[] { 5, 600_000, 3_000, 1 << 20, 140_000 })
        {
            sums.Begin(labels);
            int[] labelOf = [.. Enumerable.Range(0, 100_000).Select(_ => random.Next(labels))];
            for (int trial = 0; trial < 60; trial++)
            {
                OrderedDictionary<int, long> expected = [];
                for (int rows = random.Next(4); rows > 0; rows--)
                {
                    int length = random.Next(trial % 20 == 3 ? 100_000 : 400);
                    int bound = trial % 2 == 0 ? 300 : labelOf.Length;
                    int[] words = [.. Enumerable.Range(0, 2 * length).Select(_ => random.Next(1, bound))];
                    sums.Add(new(words, length), labelOf);
                    for (int i = 0; i < length; i++)
                    {
                        expected[labelOf[words[i]]] = expected.GetValueOrDefault(labelOf[words[i]]) + words[length + i];
                    }
                }

                Assert.All(labelOf[..300], label => Assert.Equal(expected.GetValueOrDefault(label), sums[label]));
                if (trial % 3 == 0)
                {
                    (int, long)[] taken = [.. Enumerable.Range(0, sums.Count).Select(sums.Take)];
                    Assert.True(expected.Select(sum => (sum.Key, sum.Value)).SequenceEqual(taken));
                    sums.Reset();
                    continue;
                }

                sums.Remove(labelOf[1]);
                expected.Remove(labelOf[1]);
                Row drained = new(new int[3 * sums.Count], sums.Count);
                Assert.Equal(expected.Values.Sum(), sums.Drain(drained));
                HashSet<(int, long)> written = [.. drained.Targets.ToArray().Zip(drained.WideWeights.ToArray())];
                Assert.True(written.SetEquals(expected.Select(sum => (sum.Key, sum.Value))));
            }
        }
    }
}
