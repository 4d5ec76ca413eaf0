using Coterie.Algorithms.Generators;

namespace Coterie.Tests.Algorithms;

public class GeneratorTests
{
    [Fact]
    public void Nested_groups_keep_their_shares_of_edges_and_hubs_send_the_rest_outwards()
    {
        NestedRecipe recipe = new(20_000, new(Exponent: 0, 20, 20), new(1.5, 40, 80), GroupsPerRegion: 20, Mixing: 0.4, RegionMixing: 0.1);
        (GeneratedGraph even, int[][] regions) = NestedModel.Generate(recipe, seed: 1);
        Assert.Equal(0.6, ShareInside(even, even.Groups), 0.01);
        Assert.Equal(0.9, ShareInside(even, regions), 0.01);
        Assert.InRange(even.Edges.Count(), 199_000, 200_000);

        (GeneratedGraph withHubs, _) = NestedModel.Generate(recipe with { Degrees = new PowerLaw(2.2, 1, 2000).WithMean(20) }, seed: 1);
        Assert.InRange(withHubs.CountDegrees().Max(), 1500, 2000);
        Assert.InRange(withHubs.Edges.Distinct().Count(edge => edge.Low < edge.High), 190_000, 210_000);
        Assert.Equal(withHubs.Edges.Count(), withHubs.Edges.Distinct().Count());

        static double ShareInside(GeneratedGraph graph, int[][] sets)
        {
            Dictionary<int, int> setOf = sets.SelectMany((set, number) => set.Select(vertex => (vertex, number))).ToDictionary();
            return graph.Edges.Average(edge => setOf[edge.Low] == setOf[edge.High] ? 1.0 : 0);
        }
    }

    /// <summary>An end of an edge is a vertex with k high bits of b with the chance 0.76^(b − k) × 0.24^k.</summary>
    [Fact]
    public void Rmat_is_simple_and_its_largest_hub_has_the_expected_share_of_the_ends()
    {
        const int Bits = 16;
        const int Draws = 20_000;
        GeneratedGraph graph = RmatModel.Generate(1 << Bits, Draws, seed: 3);
        (int Low, int High)[] edges = [.. graph.Edges];
        Assert.Equal(edges.Where(edge => edge.Low < edge.High).Distinct().Order(), edges);
        Assert.InRange(edges.Length, 0.98 * Draws, Draws);
        Assert.InRange(graph.CountDegrees().Max() / (2 * Draws * Math.Pow(0.76, Bits)), 0.75, 1.1);
        Assert.All(RmatModel.Generate(5, 100, seed: 3).Edges, edge => Assert.InRange(edge.High, 1, 4));
    }

    [Theory]
    [InlineData(0.6)]
    [InlineData(0.75)]
    [InlineData(0.9)]
    public void Birth_death_grows_as_the_formulas_say(double p)
    {
        const int Steps = 200_000;
        BirthDeathProcess[] runs = [.. Enumerable.Range(0, 10).Select(seed => new BirthDeathProcess(p, seed))];
        for (int step = 0; step < Steps; step++)
        {
            Array.ForEach(runs, run => run.Step());
        }

        Assert.InRange(runs.Average(run => run.Vertices) / ((p - (1 - p)) * Steps), 0.97, 1.03);
        Assert.InRange(runs.Average(run => run.Edges) / (p * (p - (1 - p)) * Steps), 0.97, 1.03);
    }

    /// <summary>
    /// A plain graph follows each run. Small graphs tell the rules from uniform draws best, and meet the loop and the
    /// clamps.
    /// </summary>
    [Theory]
    [InlineData(0.5, 30)]
    [InlineData(0.75, 15)]
    public void Birth_death_draws_parents_and_victims_with_their_probabilities(double p, int steps)
    {
        Frequencies<(bool IsBirth, int Degree, bool HasLoop)> draws = new();
        for (int seed = 0; seed < 4000; seed++)
        {
            BirthDeathProcess process = new(p, seed);
            Dictionary<int, List<int>> ends = new() { [1] = [1, 1] };
            for (int step = 0; step < steps; step++)
            {
                int? victim = process.Step();
                int drawn = victim ?? process.LivingAfter(process.Born - 1).Single().Parent!.Value;
                double total = ends.Keys.Sum(Weight);
                Assert.True(total == 0 || Weight(drawn) > 0);
                draws.Add(
                    KindOf(drawn),
                    ends.Keys.Select(vertex => (KindOf(vertex), total == 0 ? 1.0 / ends.Count : Weight(vertex) / total)));
                if (victim is null)
                {
                    ends[drawn].Add(process.Born);
                    ends[process.Born] = [drawn];
                }
                else
                {
                    ends[drawn].Where(other => other != drawn).ToList().ForEach(other => ends[other].Remove(drawn));
                    ends.Remove(drawn);
                    ends = ends.Count > 0 ? ends : new() { [process.Born] = [process.Born, process.Born] };
                }

                Assert.Equal((ends.Count, ends.Values.Sum(row => row.Count) / 2), (process.Vertices, process.Edges));

                double Weight(int vertex) => victim is null ? ends[vertex].Count : Math.Max(0, ends.Count - ends[vertex].Count);
                (bool, int, bool) KindOf(int vertex) =>
                    (victim is null, Math.Min(5, ends[vertex].Count), ends[vertex].Contains(vertex));
            }

            GeneratedGraph graph = process.Snapshot();
            Assert.Equal(ends.Keys.Order(), graph.Numbers!);
            Assert.Equal(
                ends.SelectMany(row => row.Value.Where(other => other > row.Key).Select(other => (row.Key, other))).Order(),
                graph.Edges.Select(edge => (graph.NumberOf(edge.Low), graph.NumberOf(edge.High))));
        }

        draws.AssertAsExpected();
    }

    [Fact]
    public void Agm_links_each_pair_with_its_probability()
    {
        const int Runs = 10_000;
        int[][] groups = [[0, 1, 2, 3], [2, 3, 4, 5], [0, 5], [1, 6], []];
        double[] probabilities = [0.2, 0.6, 1, 0, 0.5];
        double epsilon = 0.05;
        Dictionary<(int, int), int> counts = Enumerable.Range(0, Runs)
            .SelectMany(seed => Checked(AffiliationModel.Generate(8, groups, probabilities, epsilon, seed)))
            .CountBy(edge => edge)
            .ToDictionary();
        foreach ((int low, int high) in from high in Enumerable.Range(0, 8) from low in Enumerable.Range(0, high) select (low, high))
        {
            double apart = groups.Zip(probabilities).Where(group => group.First.Contains(low) && group.First.Contains(high))
                .Aggregate(1 - epsilon, (product, group) => product * (1 - group.Second));
            Assert.Equal(Runs * (1 - apart), counts.GetValueOrDefault((low, high)), 4 * Math.Sqrt(Runs * apart * (1 - apart)));
        }
    }

    [Fact]
    public void Agm_puts_the_share_that_was_asked_for_in_two_groups()
    {
        int[][] groups = AffiliationModel.DrawGroups(1000, 20, 0.3, seed: 1);
        int[] memberships =
            [.. groups.SelectMany(group => group.Distinct()).CountBy(vertex => vertex).Select(count => count.Value)];
        Assert.Equal((700, 300), (memberships.Count(1), memberships.Count(2)));
    }

    [Fact]
    public void Configuration_keeps_every_degree()
    {
        for (int seed = 0; seed < 200; seed++)
        {
            PlainGraph graph = PlainGraph.Random(new(seed), 1 + (seed % 40));
            GeneratedGraph rewired = ConfigurationModel.Generate(
                graph.Count, graph.Edges.Select(edge => (edge.Source, edge.Target)), 10, seed);
            Assert.Equal(graph.Rows.Select(row => row.Count), DegreesOf(rewired));
        }
    }

    /// <summary>Six vertices of degree two are one of 60 rings or one of 10 pairs of triangles.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void All_graphs_with_the_same_degrees_are_equally_likely(bool fromRing)
    {
        (int, int)[] ring = [(0, 1), (1, 2), (2, 3), (3, 4), (4, 5), (5, 0)];
        int[] counts = [.. Enumerable.Range(0, 14_000)
            .Select(seed => fromRing ? ConfigurationModel.Generate(6, ring, 10, seed) : RegularModel.Generate(6, 2, seed))
            .CountBy(graph => string.Concat(graph.Edges)).Select(count => count.Value)];
        Assert.Equal(70, counts.Length);
        Assert.InRange(counts.Sum(count => Math.Pow(count - 200, 2) / 200), 0, 111); // χ² with 69 degrees of freedom, at 0.999
    }

    [Fact]
    public void Regular_gives_every_degree_that_can_be_had()
    {
        IEnumerable<(int, int)> small =
            from n in Enumerable.Range(1, 20)
            from degree in Enumerable.Range(0, n)
            where n * degree % 2 == 0
            select (n, degree);
        foreach ((int vertices, int degree) in small.Concat([(300, 10), (200, 99), (70_000, 3)]))
        {
            Assert.Equal(Enumerable.Repeat(degree, vertices), DegreesOf(RegularModel.Generate(vertices, degree, seed: vertices)));
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    [InlineData(0.7)]
    [InlineData(1)]
    public void Planted_has_the_degrees_sizes_and_mixing_that_were_asked_for(double mixing)
    {
        PowerLaw degrees = new PowerLaw(2.5, 1, 80).WithMean(16);
        PowerLaw sizes = new(1.5, 20, 200);
        (GeneratedGraph graph, int within, int between) = PlantedModel.Generate(20_000, degrees, sizes, mixing, seed: 3);
        Dictionary<int, int> groupOf =
            graph.Groups.SelectMany((members, group) => members.Select(vertex => (vertex, group))).ToDictionary();
        int[] found = DegreesOf(graph);
        Assert.Equal(
            (found.Sum() / 2, graph.Edges.Count(edge => groupOf[edge.Low] != groupOf[edge.High])), (within + between, between));
        Assert.Equal(mixing, (double)between / (within + between), 0.005);
        Assert.Equal(16, found.Average(), 0.3);
        Assert.InRange(found.Max(), 75, 80);
        Assert.Equal(ShareAbove(degrees, 30.5), found.Count(degree => degree > 30) / 20_000.0, 0.01);
        Assert.Equal(ShareAbove(sizes, 60.5), (double)graph.Groups.Count(group => group.Length > 60) / graph.Groups.Length, 0.08);

        static double ShareAbove(PowerLaw law, double value) =>
            (Power(law, value) - Power(law, law.Most)) / (Power(law, law.Least) - Power(law, law.Most));
        static double Power(PowerLaw law, double value) => Math.Pow(value, 1 - law.Exponent);
    }

    [Fact]
    public void Planted_makes_a_simple_graph_and_a_partition_from_any_options()
    {
        for (int seed = 0; seed < 500; seed++)
        {
            Random random = new(seed);
            int vertices = random.Next(2, 60);
            int least = random.Next(1, vertices + 1);
            int most = random.Next(least, vertices + 1);
            if (PlantedModel.CanSplit(vertices, least, most))
            {
                PowerLaw degrees = new(random.Next(4), 1, random.Next(1, vertices));
                GeneratedGraph graph = PlantedModel.Generate(
                    vertices, degrees, new(random.Next(4), least, most), random.Next(5) / 4.0, seed).Graph;
                Assert.InRange(DegreesOf(graph).Max(), 0, degrees.Most);
                Assert.Equal(Enumerable.Range(0, vertices), graph.Groups.SelectMany(group => group).Order());
                Assert.All(graph.Groups, group => Assert.InRange(group.Length, least, most));
            }
        }
    }

    /// <summary>The edges, which must be those of a simple graph in rising order.</summary>
    private static (int Low, int High)[] Checked(GeneratedGraph graph)
    {
        (int Low, int High)[] edges = [.. graph.Edges];
        Assert.DoesNotContain(edges, edge => edge.Low >= edge.High || edge.High >= graph.Vertices);
        Assert.DoesNotContain(edges.Zip(edges.Skip(1)), pair => pair.First.CompareTo(pair.Second) >= 0);
        return edges;
    }

    private static int[] DegreesOf(GeneratedGraph graph)
    {
        int[] degrees = new int[graph.Vertices];
        foreach ((int low, int high) in Checked(graph))
        {
            degrees[low]++;
            degrees[high]++;
        }

        return degrees;
    }

    /// <summary>How often each kind of outcome came, against the sum of its chances.</summary>
    private sealed class Frequencies<TKind>
        where TKind : notnull
    {
        private readonly Dictionary<TKind, (double Excess, double Variance)> _kinds = [];

        public void Add(TKind drawn, IEnumerable<(TKind Kind, double Chance)> outcomes)
        {
            foreach ((TKind kind, double chance) in outcomes.AggregateBy(
                outcome => outcome.Kind, 0.0, (sum, outcome) => sum + outcome.Chance))
            {
                (double excess, double variance) = _kinds.GetValueOrDefault(kind);
                _kinds[kind] = (excess + (kind.Equals(drawn) ? 1 : 0) - chance, variance + (chance * (1 - chance)));
            }
        }

        public void AssertAsExpected() =>
            Assert.All(_kinds, kind => Assert.Equal(0, kind.Value.Excess, 4 * Math.Sqrt(kind.Value.Variance + 1e-6)));
    }
}
