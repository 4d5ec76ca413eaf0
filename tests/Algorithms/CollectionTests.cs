using Coterie.Algorithms;
using Coterie.Algorithms.Collections;

namespace Coterie.Tests.Algorithms;

public class CollectionTests
{
    [Theory]
    [InlineData(0.9, 9, 10)]
    [InlineData(2.0 / 3, 2, 3)]
    [InlineData(1.9, 19, 10)]
    [InlineData(0.123456, 1929, 15625)]
    [InlineData(0, 0, 1)]
    public void A_fraction_is_the_one_that_was_typed(double value, long numerator, long denominator) =>
        Assert.Equal((numerator, denominator), (Fraction.Of(value).Numerator, Fraction.Of(value).Denominator));

    [Fact]
    public void Fractions_round_as_decimals_do()
    {
        foreach (decimal share in Enumerable.Range(1, 99).Select(percent => percent / 100m))
        {
            Fraction fraction = Fraction.Of((double)share);
            for (int count = 0; count <= 200; count++)
            {
                Assert.Equal(Math.Floor(share * count), fraction.FloorTimes(count));
                Assert.Equal(Math.Ceiling(count / share), fraction.CeilingOfDividing(count));
                Assert.Equal(Math.Floor(count / (1 - share)), fraction.FloorOfDividingByRest(count));
            }
        }
    }

    [Fact]
    public void Whole_rows_get_the_slots_that_their_vertices_would_get_one_by_one()
    {
        VertexIndex byRows = new();
        VertexIndex oneByOne = new();
        Random random = new(1);
        foreach (int highest in new[] { 50, int.MaxValue, 20_000 })
        {
            byRows.Clear();
            oneByOne.Clear();
            for (int row = 0; row < 200; row++)
            {
                int[] vertices = [.. Enumerable.Range(0, random.Next(40)).Select(_ => random.Next(row % 2 == 0 ? highest : 50))];
                int[] slots = new int[vertices.Length];
                byRows.GetOrAddAll(vertices, slots);
                Assert.Equal(Array.ConvertAll(vertices, oneByOne.GetOrAdd), slots);
                Assert.Equal(slots, Array.ConvertAll(vertices, byRows.Find));
            }

            Assert.Equal(oneByOne.Vertices, byRows.Vertices);
        }
    }

    [Fact]
    public void The_vertex_index_agrees_with_a_list_as_it_grows_and_is_reused()
    {
        VertexIndex index = new();
        Random random = new(1);
        foreach (int size in new[] { 10, 5000, 3, 700 })
        {
            index.Clear();
            Dictionary<int, int> model = [];
            int[] vertices = [.. Enumerable.Range(0, size).Select(_ => random.Next(2) == 0 ? random.Next(size) : random.Next())];
            foreach (int vertex in vertices)
            {
                Assert.Equal(model.GetValueOrDefault(vertex, -1), index.Find(vertex));
                model.TryAdd(vertex, model.Count);
                Assert.Equal(model[vertex], index.GetOrAdd(vertex));
            }

            int[] asked = [.. Enumerable.Range(0, 2 * size)];
            int[] found = new int[asked.Length];
            Assert.Equal(asked.Where(model.ContainsKey).Select(vertex => model[vertex]).Where(slot => slot < size / 2),
                found[..index.FindBelow(size / 2, asked, found)]);
        }
    }

    [Fact]
    public void The_vertex_index_keeps_its_slots_as_it_changes_between_a_table_and_an_array()
    {
        VertexIndex index = new();
        Random random = new(3);
        for (int use = 0; use < 3; use++)
        {
            index.Clear();
            Dictionary<int, int> model = [];
            foreach (int range in new[] { 2000, 8000, 500_000, int.MaxValue }.Take(use == 1 ? 4 : 2))
            {
                int[] vertices = [.. Enumerable.Range(0, 3000).Select(_ => random.Next(range))];
                int[] found = new int[vertices.Length];
                Assert.Equal(
                    vertices.Select(vertex => model.GetValueOrDefault(vertex, -1)).Where(slot => slot is >= 0 and < 1000),
                    found[..index.FindBelow(1000, vertices, found)]);
                Assert.Equal(vertices.Select(vertex => model.GetValueOrDefault(vertex, -1)), vertices.Select(index.Find));
                Array.ForEach(vertices, vertex => model.TryAdd(vertex, model.Count));
                Assert.Equal(vertices.Select(vertex => model[vertex]), Array.ConvertAll(vertices, index.GetOrAdd));
            }
        }
    }

    [Fact]
    public void A_row_gives_the_same_slots_whether_it_is_probed_or_scanned()
    {
        Random random = new(4);
        VertexIndex index = new();
        HashSet<bool> ways = [];
        int[] found = [];
        for (int trial = 0; trial < 300; trial++)
        {
            int[] row = [.. Enumerable.Range(0, random.Next(600)).Where(_ => random.Next(2) == 0)];
            index.Clear();
            Enumerable.Range(0, random.Next(40)).ToList().ForEach(_ => index.GetOrAdd(random.Next(600)));
            int end = random.Next(index.Count + 1);
            int first = random.Next(end + 1);
            Assert.Equal(
                Enumerable.Range(first, end - first).Where(slot => row.Contains(index[slot])),
                SortedRow.FindSlots(row, index, first, end, ref found).ToArray().Order());
            ways.Add(SortedRow.IsCheaperToProbe(row, end - first));
        }

        Assert.Equal(2, ways.Count);
    }

    [Fact]
    public void Bit_sliced_counts_sum_the_highest_as_sorting_does()
    {
        Random random = new(5);
        BitSlicedCounts counts = new();
        for (int trial = 0; trial < 200; trial++)
        {
            int words = random.Next(1, 11);
            ulong[][] sets = [.. Enumerable.Range(0, random.Next(1, 20)).Select(_ => RandomBits(random, words))];
            ulong[] among = RandomBits(random, words);
            int wanted = random.Next(40 * words);
            counts.Reset(words, sets.Length);
            Array.ForEach(sets, set => counts.Add(set));
            IEnumerable<int> plain = MembersOf(among).Select(number => sets.Count(set => Bits.Has(set, number)));
            Assert.Equal(plain.OrderDescending().Take(wanted).Sum(), counts.SumOfHighest(among, wanted));
        }
    }

    [Fact]
    public void Compressing_a_bit_set_numbers_its_members_by_their_places_among_the_kept()
    {
        Random random = new(6);
        for (int trial = 0; trial < 200; trial++)
        {
            ulong[] set = RandomBits(random, random.Next(1, 8));
            ulong[] kept = Array.ConvertAll(RandomBits(random, set.Length), word => new[] { 0UL, word, ulong.MaxValue }[random.Next(3)]);
            ulong[] result = new ulong[(Bits.Count(kept) + 63) / 64];
            Bits.Compress(set, kept, result);
            Assert.Equal(MembersOf(kept).Index().Where(pair => Bits.Has(set, pair.Item)).Select(pair => pair.Index), MembersOf(result));
        }
    }

    [Fact]
    public void Buckets_agree_with_a_dictionary()
    {
        Buckets buckets = new();
        Dictionary<int, int> model = [];
        Random random = new(2);
        for (int step = 0; step < 3000; step++)
        {
            int slot = random.Next(100);
            int key = random.Next(-5, 12);
            if (step % 500 == 0)
            {
                buckets.Clear();
                model.Clear();
            }

            if (key < 0)
            {
                buckets.Remove(slot);
                model.Remove(slot);
                continue;
            }

            buckets.Set(slot, key);
            model[slot] = key;
            Assert.Equal((model.Count, model.Values.Min(), model.Values.Max()), (buckets.Count, buckets.Lowest, buckets.Highest));
            Assert.Equal(model.Keys.Where(other => model[other] == key).Order(), buckets[key].ToArray().Order());
        }
    }

    [Theory]
    [InlineData(5)]
    [InlineData(64)]
    [InlineData(200)]
    [InlineData(1100)]
    public void Bit_sets_intersect_as_sets_do(int count)
    {
        BitMatrix matrix = new();
        Random random = new(count);
        matrix.Reset(count);
        int[][] rows = [.. Enumerable.Range(0, 2).Select(_ => Enumerable.Range(2, count - 2).Where(_ => random.Next(3) > 0).ToArray())];
        Array.ForEach(rows[0], other => matrix.Link(0, other));
        Array.ForEach(rows[1], other => matrix.Link(other, 1));
        List<int> common = [];
        foreach (int vertex in Bits.Common(matrix[0], matrix[1]))
        {
            common.Add(vertex);
        }

        Assert.Equal(rows[0].Intersect(rows[1]), common);
        Assert.Equal(common.Count, Bits.CountCommon(matrix[0], matrix[1]));
    }

    private static ulong[] RandomBits(Random random, int words) =>
        [.. Enumerable.Range(0, words).Select(_ => (ulong)random.NextInt64(long.MinValue, long.MaxValue))];

    private static IEnumerable<int> MembersOf(ulong[] set) => Enumerable.Range(0, 64 * set.Length).Where(number => Bits.Has(set, number));
}
