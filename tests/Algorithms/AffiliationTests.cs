using Coterie.Algorithms.Generators;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Measures;
using Coterie.Algorithms.Overlapping;
using Coterie.Algorithms.Overlapping.Fitting;
using Coterie.Algorithms.Teamwork;
using Coterie.Engine.Methods;
using Coterie.Formats.Containers;
using Coterie.Formats.VertexTables;

namespace Coterie.Tests.Algorithms;

public class AffiliationTests
{
    [Fact]
    public void The_likelihood_is_the_sum_over_all_pairs_and_the_gradient_agrees_with_its_finite_differences()
    {
        for (int trial = 0; trial < 30; trial++)
        {
            Random random = new(trial);
            PlainGraph graph = PlainGraph.Random(random, trial == 0 ? 150 : random.Next(3, 30));
            Affiliations model = RandomModel(random, graph.Count);
            double background = 1.0 / graph.Count;
            int vertex = random.Next(graph.Count);
            double[][] dense = Dense(model);
            Assert.Equal(
                Likelihood(graph, dense, background),
                new KernelRun(graph) { Workers = 2 }.Run(job => BigClamKernel.Load(job)!.Measure(model, background)).Likelihood,
                1e-4);

            RowLikelihood around = new(model.Communities, new(background));
            MutableAffiliations draft = new(model);
            double[] strengths = new double[model.Communities];
            around.Load(draft, vertex, [.. graph.Rows[vertex].Keys], strengths);
            Enumerable.Range(0, around.Outside.Length).ToList().ForEach(outsideCommunity => around.Open(draft, outsideCommunity));
            around.Evaluate(strengths);
            for (int slot = 0; slot < around.Slots; slot++)
            {
                const double Step = 1e-5;
                (double gradient, double curvature) = around.Derivatives(slot);
                double[] near = [At(-Step), At(0), At(Step)];
                Assert.Equal((near[2] - near[0]) / (2 * Step), gradient, 1e-4 * (1 + Math.Abs(gradient)));
                Assert.Equal(((2 * near[1]) - near[0] - near[2]) / (Step * Step), curvature, 1 + (0.01 * curvature));

                double At(double shift)
                {
                    dense[vertex][around.CommunityAt(slot)] = strengths[slot] + shift;
                    double likelihood = Likelihood(graph, dense, background);
                    dense[vertex][around.CommunityAt(slot)] = strengths[slot];
                    return likelihood;
                }
            }
        }
    }

    [Fact]
    public void A_removal_loses_what_it_says()
    {
        for (int trial = 0; trial < 30; trial++)
        {
            Random random = new(trial);
            PlainGraph graph = PlainGraph.Random(random, random.Next(10, 30));
            Affiliations model = trial % 2 == 0 ? RandomModel(random, graph.Count) : Affiliations.Build(
                graph.Count,
                2,
                (_, row) =>
                    row.AddRange(Affiliation.Of(0, 0.4 * random.NextDouble()), Affiliation.Of(1, 0.4 * random.NextDouble())));
            Removals removals = new KernelRun(graph).Run(job =>
                new Removals(BigClamKernel.Load(job)!, new(model, 0, 0.01), strengthPrice: 0.5));
            Assert.Equal(model.Communities - 1, removals.Apply(1).Communities);
            Assert.Equal(Worth(model) - Worth(removals.Apply(1)), removals.Losses.First(), 0.01);

            double Worth(Affiliations of) => Likelihood(graph, Dense(of), 0.01) - of.Prices(0.5).Sum();
        }
    }

    [Fact]
    public void The_likelihood_never_falls_between_checkpoints()
    {
        int rises = 0;
        for (int trial = 0; trial < 15; trial++)
        {
            Random random = new(trial);
            KernelRun run = new(PlainGraph.Random(random, random.Next(10, 60)));
            double last = run.Run(new BigClam { Communities = random.Next(1, 7) }).Details.LogLikelihood!.Value;
            double[] stored = [.. run.Checkpoints.Select(bytes => Bundle.Read(new MemoryStream(bytes)))
                .Select(InHand)
                .OfType<double>()];
            Assert.Equal(last, stored[^1], 1e-4);
            Assert.Equal(stored.Order(), stored);
            rises += stored.Distinct().Count() - 1;

            double? InHand(Bundle state) => new[] { "ascent/", "exchange/" }.Select(step => "affiliations/bigclam/" + step)
                .Where(key => state.Get<FitRounds.StoredFit>(key + "fit") is not null)
                .Select(key => new Affiliations(state.Get<int>(key + "starts")!, state.Get<Affiliation>(key + "entries")!, 7))
                .Select(model => (double?)Likelihood(run.Graph, Dense(model), 1.0 / run.Graph.Count))
                .FirstOrDefault();
        }

        Assert.True(rises > 15);
    }

    [Theory]
    [InlineData(300, 6, 0.3, 0.005)]
    [InlineData(1000, 26, 0.3, 0.001)]
    [InlineData(600, 20, 1.0, 0.002)]
    [InlineData(400, 8, 0.5, 0.02)]
    public void Planted_groups_and_their_probabilities_are_recovered(int vertices, int count, double overlap, double background)
    {
        int[][] groups = AffiliationModel.DrawGroups(vertices, count, overlap, seed: 1);
        double[] chances = [.. groups.Select((_, group) => 0.25 + (0.4 * group / count))];
        PlainGraph graph = Plain(AffiliationModel.Generate(vertices, groups, chances, background, seed: 1));
        Coterie.Algorithms.Measures.SetFamily truth = new(groups);
        foreach (int? communities in new int?[] { count, null })
        {
            JobOutcome relaxed = KernelRun.Usual(graph, new BigClam { Communities = communities });
            JobOutcome exact = KernelRun.Usual(graph, new Agm { Communities = communities });
            Assert.InRange(Agreement.F1(new(KernelRun.Communities(relaxed.Grouping)), truth), 0.9, 1);
            CommunityList list = relaxed.Grouping.At(0);
            Assert.True(
                Enumerable.Range(0, list.Count).Min(id => list.Strengths(id).ToArray().Min()) >= relaxed.Details.Threshold);

            int[][] found = KernelRun.Communities(exact.Grouping);
            list = exact.Grouping.At(0);
            Assert.InRange(Agreement.F1(new(found), truth), 0.97, 1);
            double[] planted = [.. found.Select(set => chances[truth.Overlaps(set).MaxBy(group => group.Value).Key])];
            Assert.InRange(planted.Select((chance, id) => Math.Abs(list.Probability(id)!.Value - chance)).Average(), 0, 0.03);
            Assert.Equal(background, exact.Details.Background!.Value, 0.3 * background);
        }
    }

    [Fact]
    public void No_other_probabilities_make_agms_members_more_likely()
    {
        for (int trial = 0; trial < 10; trial++)
        {
            int[][] groups = AffiliationModel.DrawGroups(60, 3, 0.5, trial);
            PlainGraph graph = Plain(AffiliationModel.Generate(60, groups, [0.5, 0.6, 0.8], 0.03, trial));
            JobOutcome outcome = KernelRun.Usual(graph, new Agm { Communities = 3 });
            int[][] found = KernelRun.Communities(outcome.Grouping);
            CommunityList list = outcome.Grouping.At(0);
            double[] chances = [.. found.Select((_, id) => list.Probability(id)!.Value), outcome.Details.Background!.Value];
            Assert.Equal(With(0, 1), outcome.Details.LogLikelihood!.Value, 0.01);
            Assert.All(
                Enumerable.Range(0, chances.Length),
                changed => Assert.True(Math.Max(With(changed, 0.99), With(changed, 1.01)) < With(0, 1)));

            double With(int changed, double factor)
            {
                double[] own = [.. chances.Select((chance, id) => id == changed ? factor * chance : chance)];
                double[][] dense = [.. graph.Vertices.Select(v =>
                    found.Select((set, id) => set.Contains(v) ? Affiliation.StrengthFor(own[id]) : 0).ToArray())];
                return Likelihood(graph, dense, own[^1]);
            }
        }
    }

    [Theory]
    [InlineData("a b, b c, a c, d e, e f, d f, c d", null, "abc/def")]
    [InlineData("a b, b c, a c, c d, d e, c e", 2, "abc/cde")]
    [InlineData("a b, c d", null, "ab/cd")]
    [InlineData("a b, b c, a c, z z", null, "abc")]
    [InlineData("a b, a c, a d, b c, b d, c d", 1, "abcd")]
    [InlineData("a b", null, "ab")]
    public void Small_graphs_with_a_plain_answer_get_it(string edges, int? communities, string expected)
    {
        PlainGraph graph = PlainGraph.Of(edges);
        Assert.Equal(
            expected,
            graph.Spell(KernelRun.Communities(KernelRun.Usual(graph, new BigClam { Communities = communities }).Grouping)));
        Assert.Equal(
            expected, graph.Spell(KernelRun.Communities(KernelRun.Usual(graph, new Agm { Communities = communities }).Grouping)));
    }

    [Fact]
    public void Weights_change_nothing_and_more_communities_than_vertices_are_refused()
    {
        PlainGraph graph = PlainGraph.Random(new(3), 60, weighted: true);
        JobOutcome weighted = KernelRun.Usual(graph, new BigClam());
        graph.Weighted = false;
        JobOutcome plain = KernelRun.Usual(graph, new BigClam());
        Assert.Equal(KernelRun.Communities(plain.Grouping), KernelRun.Communities(weighted.Grouping));
        Assert.Equal(plain.Details, weighted.Details);
        Assert.Contains(
            "60 vertices, not 61",
            Assert.Throws<CoterieException>(() => KernelRun.Usual(graph, new Agm { Communities = 61 })).Message);
    }

    [Fact]
    public void A_threshold_of_0_shows_the_whole_model_and_a_higher_one_only_cuts_it()
    {
        PlainGraph graph = PlainGraph.Planted(200, 25, 4, 2);
        JobOutcome whole = Run(0);
        JobOutcome cut = Run(0.3);
        Assert.Equal(whole.Details.LogLikelihood!.Value, Likelihood(graph, Shown(whole), 1.0 / 200), 0.01);
        Assert.Equal(
            Shown(whole).SelectMany(row => row).Where(s => s >= 0.3).Order(),
            Shown(cut).SelectMany(row => row).Where(s => s > 0).Order());

        JobOutcome Run(double threshold) => KernelRun.Usual(graph, new BigClam { Communities = 8, Threshold = threshold });

        double[][] Shown(JobOutcome outcome)
        {
            CommunityList list = outcome.Grouping.At(0);
            return [.. graph.Vertices.Select(v => Enumerable.Range(0, list.Count).Select(id => Strength(v, id)).ToArray())];

            double Strength(int vertex, int id)
            {
                int place = list[id].IndexOf(vertex);
                return place >= 0 ? list.Strengths(id)[place] : 0;
            }
        }
    }

    [Theory]
    [InlineData("football.gml", "football.truth.tsv", 12, 0.88)]
    [InlineData("facebook-ego-0.edges", "facebook-ego-0.circles", 24, 0.30)]
    public void Bigclam_does_as_well_as_its_authors_program(string file, string known, int communities, double least)
    {
        PlainGraph graph = PlainGraph.Public(file);
        using UnpackedFile input = new(File.OpenRead(Files.Shared("data/graphs/" + known)), known, new());
        IEnumerable<IEnumerable<int>> groups =
            GroupFile.Read(input, null).Select(group => group.Where(graph.Names.Contains).Select(name => graph[name]));
        int[][] found = KernelRun.Communities(KernelRun.Usual(graph, new BigClam { Communities = communities }).Grouping);
        Assert.Equal(communities, found.Length);
        Assert.InRange(Agreement.F1(new(found), new(groups)), least, 1);
    }

    internal static PlainGraph Plain(GeneratedGraph generated)
    {
        PlainGraph graph = PlainGraph.Empty(generated.Vertices, weighted: false);
        generated.Edges.ToList().ForEach(edge => graph.AddEdge(edge.Low, edge.High, 1));
        return graph;
    }

    private static Affiliations RandomModel(Random random, int vertices) => Affiliations.Build(vertices, 5, (_, row) =>
        row.AddRange(
            Enumerable.Range(0, 5)
                .Where(_ => random.Next(3) == 0)
                .Select(column => Affiliation.Of(column, random.NextDouble()))));

    private static double[][] Dense(Affiliations model) => [.. Enumerable.Range(0, model.Vertices)
        .Select(vertex => model[vertex].ToArray())
        .Select(row => Enumerable.Range(0, model.Communities)
            .Select(column => (double)row.FirstOrDefault(entry => entry.Community == column).Strength).ToArray())];

    private static double Likelihood(PlainGraph graph, double[][] strengths, double background)
    {
        return graph.Vertices.Sum(u => Enumerable.Range(0, u).Sum(v => OfPair(u, v)));

        double OfPair(int u, int v)
        {
            double apart = Math.Log(1 - background) - strengths[u].Zip(strengths[v], (one, other) => one * other).Sum();
            return graph.Rows[u].ContainsKey(v) ? Math.Log(1 - Math.Exp(apart)) : apart;
        }
    }
}
