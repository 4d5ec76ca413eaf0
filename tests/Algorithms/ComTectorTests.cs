using System.Text.Json;
using Coterie.Algorithms.Global.Cliques;
using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Measures;
using Coterie.Engine.Methods;
using Coterie.Formats.Containers;
using Coterie.Formats.VertexTables;

namespace Coterie.Tests.Algorithms;

public class ComTectorTests
{
    [Fact]
    public void The_karate_club_splits_into_its_two_factions_whatever_decides_ties()
    {
        PlainGraph club = PlainGraph.Public("karate.gml");
        Assert.All(Enumerable.Range(0, 10), seed => Assert.Equal(
            Truth(club, "karate.truth.tsv").OrderBy(faction => faction[0]),
            KernelRun.Communities(KernelRun.Usual(club, new ComTector { RandomSeed = seed }).Grouping)
                .OrderBy(faction => faction[0])));
    }

    [Fact]
    public void Football_teams_are_beside_most_of_their_conference()
    {
        PlainGraph season = PlainGraph.Public("football.gml");
        int[][] conferences = Truth(season, "football.truth.tsv");
        int[][] found = KernelRun.Communities(KernelRun.Usual(season, new ComTector()).Grouping);
        Assert.InRange(Agreement.NormalisedMutualInformation(new(found), new(conferences)), 0.86, 1);
        Assert.InRange(
            conferences.Sum(teams => found.Max(community => community.Intersect(teams).Count())) / (double)season.Count, 0.93, 1);
    }

    [Fact]
    public async Task Clique_counts_agree_with_igraph()
    {
        const string Script = """
            import igraph, json, sys
            print([len(igraph.Graph(edges).maximal_cliques(min=3)) for edges in json.load(sys.stdin)])
            """;
        Random random = new(4);
        PlainGraph[] graphs =
        [
            PlainGraph.Load(Files.Sample("les-miserables.csv")), PlainGraph.Planted(2000, 40, 24, 4),
            .. Enumerable.Range(0, 10).Select(_ => PlainGraph.Random(random, random.Next(20, 50))),
        ];
        string edges = JsonSerializer.Serialize(
            graphs.Select(graph => graph.Edges.Select(edge => new[] { edge.Source, edge.Target })));
        Outcome igraph = await Shell.FinishAsync(Shell.Start("/usr/bin/python3", ["-c", Script]), edges);
        Assert.Equal(
            igraph.Json.Deserialize<long[]>(),
            graphs.Select(graph => KernelRun.Usual(graph, new ComTector()).Details.Cliques!.Value));
    }

    [Fact]
    public void Counting_gives_the_kernels_that_lists_of_cliques_do()
    {
        Random random = new(6);
        for (int trial = 0; trial < 80; trial++)
        {
            PlainGraph graph = PlainGraph.Random(random, random.Next(3, 45));
            List<int[]> cliques = ListCliques(graph);
            int tenths = random.Next(1, 11);
            (CliqueCensus all, int[] turns, CliqueCensus kept) = new KernelRun(graph) { Workers = 1 + (trial % 3) }.Run(job =>
            {
                LevelGraph rows = LevelGraph.Load(job);
                CliqueCensus census = CliqueCensus.Take(job, rows, null, long.MaxValue);
                int[] turns = Centres.Choose(job, census, Coterie.Algorithms.Fraction.Of(tenths / 10.0));
                return (census, turns, CliqueCensus.Take(job, rows, turns, long.MaxValue));
            });
            Assert.Equal(cliques.Count, all.Total);
            Assert.Equal(graph.Vertices.Select(vertex => Shared(cliques, vertex, vertex)), all.OfVertices);
            Assert.All(all.OwnEdges(), edge => Assert.Equal(Shared(cliques, edge.First, edge.Second), edge.Cliques));

            // The published procedure, with the centres' order among equals taken from the kernel.
            HashSet<int> left = [.. graph.Vertices];
            HashSet<int> centres = [];
            List<int[]> inKernels = [];
            foreach (int centre in graph.Vertices.Where(vertex => Centres.IsCentre(turns[vertex]))
                .OrderBy(vertex => turns[vertex]))
            {
                Assert.Equal(left.Max(vertex => all.OfVertices[vertex]), all.OfVertices[centre]);
                Assert.True(left.Remove(centre));
                left.RemoveWhere(vertex =>
                    all.OfVertices[vertex] > 0 && 10 * Shared(cliques, centre, vertex) >= tenths * all.OfVertices[vertex]);
                inKernels.AddRange(
                    cliques.Where(clique => clique.Contains(centre) && !left.Overlaps(clique) && !centres.Overlaps(clique)));
                centres.Add(centre);
            }

            Assert.Empty(left);
            Assert.Equal(graph.Vertices.Select(vertex => Shared(inKernels, vertex, vertex)), kept.OfVertices);
        }

        static long Shared(List<int[]> cliques, int one, int other) =>
            cliques.Count(clique => clique.Contains(one) && clique.Contains(other));
    }

    [Fact]
    public void Cliques_of_hundreds_that_overlap_are_each_counted_once()
    {
        PlainGraph graph = PlainGraph.Empty(400, weighted: false);
        Random random = new(9);
        foreach (int[] members in new[] { 0..150, 100..300, 290..400 }.Select(range => graph.Vertices.Take(range).ToArray()))
        {
            Array.ForEach(members, one => Array.ForEach(members, other => graph.AddEdge(one, other, 1)));
        }

        Enumerable.Range(0, 30).ToList().ForEach(_ => graph.AddEdge(random.Next(400), random.Next(400), 1));
        Assert.Equal(ListCliques(graph).Count, KernelRun.Usual(graph, new ComTector()).Details.Cliques);
    }

    [Fact]
    public void Each_vertex_joins_the_clique_kernel_to_which_it_has_the_most_weight_from_the_inside_out()
    {
        Random random = new(10);
        for (int trial = 0; trial < 40; trial++)
        {
            PlainGraph graph = PlainGraph.Random(random, random.Next(5, 100), weighted: trial % 2 == 0);
            CliqueKernelMember[] kernelMembers =
                [.. Enumerable.Range(0, 1 + (trial * trial))
                    .Select(_ => new CliqueKernelMember(random.Next(graph.Count / 2), random.Next(graph.Count)))
                    .Distinct()];
            int[] found = new KernelRun(graph) { Workers = 1 + (trial % 3) }.Run(job =>
                new CliqueKernelAssignment(job, LevelGraph.Load(job)).Assign(kernelMembers));
            ILookup<int, int> known = kernelMembers.ToLookup(member => member.Vertex, member => member.Centre);
            HashSet<int> assigned = [];
            int[] frontier = [.. known.Select(centres => centres.Key)];
            while (frontier.Length > 0)
            {
                foreach (int vertex in frontier)
                {
                    IEnumerable<int> choices = known.Contains(vertex)
                        ? known[vertex]
                        : graph.Rows[vertex].Keys.SelectMany(other => known[other]);
                    Assert.Contains(found[vertex], choices);
                    Assert.Equal(choices.Max(centre => WeightInto(vertex, centre)), WeightInto(vertex, found[vertex]));
                }

                assigned.UnionWith(frontier);
                known = assigned.ToLookup(vertex => vertex, vertex => found[vertex]);
                frontier = [.. assigned.SelectMany(v => graph.Rows[v].Keys).Except(assigned)];
            }

            Assert.All(graph.Vertices.Except(assigned), vertex => Assert.Equal(CliqueKernelAssignment.None, found[vertex]));

            double WeightInto(int vertex, int centre) =>
                graph.Rows[vertex].Keys.Where(other => known[other].Contains(centre)).Sum(other => graph.Weight(vertex, other));
        }
    }

    [Fact]
    public void No_community_spans_two_components_and_no_merge_would_gain()
    {
        Random random = new(7);
        for (int trial = 0; trial < 40; trial++)
        {
            PlainGraph graph = PlainGraph.Random(random, random.Next(2, 90), weighted: trial % 2 == 0);
            Hierarchy found = (Hierarchy)new KernelRun(graph).Run(new ComTector()).Grouping;
            Assert.All(
                KernelRun.Communities(found),
                members => Assert.Subset(graph.Reach([members[0]], [.. graph.Vertices]), members.ToHashSet()));
            Assert.All(GreedyModularityTests.Gains(graph, found.LabelsAt(found.ChosenLevel)), gain => Assert.True(gain < 1e-12));
        }
    }

    [Fact]
    public void A_large_component_is_split_even_without_triangles_and_a_small_one_is_not()
    {
        PlainGraph graph = GirvanNewmanTests.Grid(12);
        int[] small = [.. "abcdef".Select(name => graph.AddVertex($"{name}"))];
        PlainGraph.Of("a b, b c, a c, d e, e f, d f, c d").Edges.ToList()
            .ForEach(edge => graph.AddEdge(small[edge.Source], small[edge.Target], 1));
        int[][] found = KernelRun.Communities(KernelRun.Usual(graph, new ComTector()).Grouping);
        Assert.Contains(small, found);
        Assert.InRange(graph.Modularity(found), 0.55, 1);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void The_limit_on_cliques_is_exact_and_stops_a_count_that_would_never_end(int workers)
    {
        JobOutcome atLimit = new KernelRun(Triples(9)) { Workers = workers }.Run(new ComTector { MaxCliques = 19_683 });
        Assert.Equal(19_683, atLimit.Details.Cliques);
        foreach (int triples in new[] { 9, 45 })
        {
            KernelRun run = new(Triples(triples)) { Workers = workers };
            CoterieException error = Assert.Throws<CoterieException>(() => run.Run(new ComTector { MaxCliques = 19_682 }));
            Assert.Equal(ErrorCodes.LimitExceeded, error.Code);
            Assert.Contains("--max-cliques of 19,682", error.Message);
        }

        // All edges but those within a triple, which makes 3^count maximal cliques (Moon and Moser, 1965).
        static PlainGraph Triples(int count) => PlainGraph.Of(string.Join(
            ", ",
            from one in Enumerable.Range(0, 3 * count) from other in Enumerable.Range(0, one / 3 * 3) select $"{one} {other}"));
    }

    private static int[][] Truth(PlainGraph graph, string file)
    {
        using UnpackedFile truth = new(File.OpenRead(Files.Shared("data/graphs/" + file)), null, new());
        return [.. GroupFile.Read(truth, null).Select(group => group.Select(name => graph[name]).Order().ToArray())];
    }

    /// <summary>The maximal cliques of three or more, by Bron and Kerbosch's recursion on plain lists.</summary>
    private static List<int[]> ListCliques(PlainGraph graph)
    {
        List<int[]> cliques = [];
        Extend([], [.. graph.Vertices], []);
        return cliques;

        void Extend(int[] clique, List<int> candidates, List<int> excluded)
        {
            if (candidates.Count + excluded.Count == 0 && clique.Length >= 3)
            {
                cliques.Add(clique);
            }

            int pivot = excluded.Concat(candidates).DefaultIfEmpty().MaxBy(vertex => graph.LinksInto(vertex, candidates));
            foreach (int vertex in candidates.FindAll(other => !graph.Rows[pivot].ContainsKey(other)))
            {
                Extend(
                    [.. clique, vertex],
                    candidates.FindAll(graph.Rows[vertex].ContainsKey),
                    excluded.FindAll(graph.Rows[vertex].ContainsKey));
                candidates.Remove(vertex);
                excluded.Add(vertex);
            }
        }
    }
}
