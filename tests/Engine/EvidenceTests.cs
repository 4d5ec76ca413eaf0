using System.Text.Json;
using Coterie.Algorithms.Explaining;
using Coterie.Contracts.Json;
using Coterie.Contracts.Methods;
using Coterie.Contracts.Options;

namespace Coterie.Tests.Engine;

/// <summary>What <c>--explain</c> and <c>--describe</c> add to a search.</summary>
public class EvidenceTests(SharedEngine shared) : IClassFixture<SharedEngine>
{
    private static readonly LShell Everything = new() { Alpha = 0, Explain = true };

    private readonly CoterieEngine _engine = shared.Engine;

    [Theory, InlineData(1), InlineData(3), InlineData(100)]
    public async Task The_evidence_of_every_method_follows_its_definition_and_changes_no_answer(int differentWeights)
    {
        Random random = new(differentWeights);
        Edge[] edges =
        [
            .. from first in Enumerable.Range(0, 40)
               from second in Enumerable.Range(0, first)
               where second == first - 1 || random.NextDouble() < (first / 10 == second / 10 ? 0.4 : 0.02)
               select new Edge($"{first}", $"{second}", 1 + random.Next(differentWeights)),
        ];

        // The vertices that an edit adds have the last numbers, and the first names.
        await _engine.ImportAsync("random", Array.FindAll(edges, edge => edge.Target.Length > 1));
        Graph graph = await _engine.EditAsync("random", new() { AddEdges = Array.FindAll(edges, edge => edge.Target.Length == 1) });
        foreach (OptionSet declared in MethodCatalog.Searches.All)
        {
            foreach (string[] seeds in new string[][] { ["3"], ["25"], ["8", "12"] })
            {
                SearchMethod method = (SearchMethod)declared.Create();
                SearchResult found = await graph.FindCommunityAsync(seeds, method with { Explain = true });
                Assert.Equal(Json(await graph.FindCommunityAsync(seeds, method)), Json(found with { Evidence = null }));
                CheckEvidence(found, edges);
            }
        }

        CheckEvidence(await graph.FindCommunityAsync("20", Everything), edges);
    }

    [Fact]
    public async Task A_path_takes_the_heavy_detour_only_where_that_makes_it_stronger()
    {
        Graph graph = await _engine.ImportTextAsync("detour", "source,target,weight\ns,a,9\na,b,9\nb,c,9\ns,c,2\nc,d,1\n");
        SearchResult found = await graph.FindCommunityAsync("s", Everything);
        Assert.Equal(["s", "a", "b", "c"], found.Evidence!.Single(member => member.Vertex == "c").Path);
        Assert.Equal(["s", "c", "d"], found.Evidence!.Single(member => member.Vertex == "d").Path);
    }

    [Fact]
    public async Task A_path_may_start_at_a_seed_that_is_no_member_and_passes_through_no_other_outsider()
    {
        StrictView view = new(PlainGraph.Of("0 1, 1 2, 2 3, 3 4"));
        MemberGraph members = new();
        WidestPaths paths = new();
        await members.LoadAsync(view, members: [1, 2, 4], seeds: [0], new(long.MaxValue));
        paths.Find(members, new(long.MaxValue));

        Assert.Equal([3, 0, 1], paths.PathTo(1));
        Assert.Empty(paths.PathTo(2));
        Assert.Equal([1, 1, 0], members.WeightsInside.ToArray());
        Assert.Equal(0, members.ScoreMembers()[2]);
    }

    [Fact]
    public async Task Paths_that_are_too_long_together_are_refused()
    {
        string padding = new('x', 2000);
        IEnumerable<Edge> chain = Enumerable.Range(0, 200).Select(i => new Edge($"{padding}{i}", $"{padding}{i + 1}"));
        Graph graph = await _engine.ImportAsync("chain", chain);
        CoterieException error = await Assert.ThrowsAsync<CoterieException>(() => graph.FindCommunityAsync($"{padding}0", Everything));
        Assert.Equal(ErrorCodes.LimitExceeded, error.Code);
        Assert.StartsWith("With --explain", error.Message);
    }

    [Fact]
    public async Task A_search_describes_a_set_as_a_job_does_through_edits_and_exclusions()
    {
        await _engine.ImportTextAsync("teams", "source,target,weight\nb,c,2\nb,d,3\nb,e,1\nc,d,1\np,q,1\np,r,1\np,s,4");
        await CompareAsync(await _engine.GetGraphAsync("teams"), "b", exclude: null);
        string table = "vertex,team,age\nb,red,20.5\nc,red,21\nd,red,22\ne,blue,23\np,blue,60\nq,blue,61\nr,blue,\ns,blue,64\n";
        Graph labelled = await _engine.SetAttributesAsync("teams", Files.Stream(table));
        Assert.Contains("team = red (75%)", await CompareAsync(labelled, "b", exclude: null));
        Assert.Contains("team = red (100%)", await CompareAsync(labelled, "b", exclude: ["e"]));
        Graph edited = await _engine.EditAsync("teams", new() { AddEdges = [new("a", "b", 9)], RemoveVertices = ["c"] });
        await CompareAsync(edited, "a", exclude: null);
        await CompareAsync(edited, "p", exclude: ["d"]);

        static async Task<string> CompareAsync(Graph graph, string seed, string[]? exclude)
        {
            SearchResult found = await graph.FindCommunityAsync(seed, new LShell { Alpha = 0, Describe = true, Exclude = exclude });
            JobResult components = await graph.DetectAsync(new Leiden { Resolution = 0, Describe = true, Exclude = exclude });
            Community same = components.Communities.Single(community => community.Members!.Contains(seed));
            Assert.Equal(
                Json(new { same.Members, same.Name, same.Central, same.Centralities, same.Keys, same.Shares }),
                Json(new { found.Members, found.Name, found.Central, found.Centralities, found.Keys, found.Shares }));
            Assert.Null(found.Evidence);
            return found.Name!;
        }
    }

    private static string Json(object value) => JsonSerializer.Serialize(value, CoterieJson.Options);

    private static void CheckEvidence(SearchResult found, Edge[] edges)
    {
        Edge[] arcs = [.. edges, .. edges.Select(edge => new Edge(edge.Target, edge.Source, edge.Weight))];
        Edge[] inward = Array.FindAll(arcs, arc => found.Members.Contains(arc.Target));
        double most = found.Members.Select(member => WeightOf(member, inward)).DefaultIfEmpty().Max();
        IReadOnlyList<MemberEvidence> evidence = found.Evidence!;
        Dictionary<string, MemberEvidence> byName = evidence.ToDictionary(member => member.Vertex);
        Assert.Equal(found.Members.OrderByDescending(name => byName[name].Score), evidence.Select(member => member.Vertex));
        Assert.Equal(Enumerable.Range(1, found.Size), evidence.Select(member => member.Rank));

        Dictionary<string, (double Width, int Length)> best = FindBestChains(found.Seeds, inward);
        foreach ((string vertex, _, double score, double inside, double outside, IReadOnlyList<string> path) in evidence)
        {
            Assert.Equal((WeightOf(vertex, inward), WeightOf(vertex, arcs)), (inside, inside + outside));
            Assert.Equal(inside == 0 ? 0 : inside / Math.Sqrt((inside + outside) * most), score, 1e-12);
            double width = path.Zip(path.Skip(1), (from, to) => inward.Single(arc => arc.Source == from && arc.Target == to).Weight)
                .DefaultIfEmpty(path.Count == 0 ? 0 : double.PositiveInfinity)
                .Min();
            Assert.Equal(best.GetValueOrDefault(vertex), (width, path.Count));
            Assert.True(path.Count == 0 || (found.Seeds.Contains(path[0]) && path[^1] == vertex));
        }

        static double WeightOf(string vertex, Edge[] arcs) => arcs.Where(arc => arc.Source == vertex).Sum(arc => arc.Weight);
    }

    /// <summary>A search by breadth for each weight, from the heaviest, on the arcs that have at least that.</summary>
    private static Dictionary<string, (double Width, int Length)> FindBestChains(IReadOnlyList<string> seeds, Edge[] arcs)
    {
        Dictionary<string, (double, int)> best = [];
        foreach (double width in arcs.Select(arc => arc.Weight).Append(double.PositiveInfinity).Distinct().OrderDescending())
        {
            HashSet<string> reached = [.. seeds];
            string[] shell = [.. seeds];
            for (int length = 1; shell.Length > 0; length++)
            {
                Array.ForEach(shell, vertex => best.TryAdd(vertex, (width, length)));
                Edge[] leaving = Array.FindAll(arcs, arc => arc.Weight >= width && shell.Contains(arc.Source));
                shell = [.. leaving.Select(arc => arc.Target).Where(reached.Add)];
            }
        }

        return best;
    }
}
