using System.IO.Compression;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Coterie.Algorithms.Global.Results;
using Coterie.Contracts.Jobs;
using Coterie.Contracts.Json;
using Coterie.Engine.Export;
using Coterie.Engine.Results;
using Coterie.Silo.Hosting;

namespace Coterie.Tests.Engine;

/// <summary>Reading the levels of a result: in small pages, with fields that only some have, and from a released store.</summary>
public class ResultLevelTests
{
    [Fact]
    public async Task Small_pages_give_the_same_levels()
    {
        // Where names may be long, a page holds few of them.
        await using CoterieEngine whole = new();
        await using CoterieEngine paged = new(new() { MaxName = 1 << 20 });
        Assert.Equal(await ReadAsync(whole), await ReadAsync(paged));

        static async Task<string> ReadAsync(CoterieEngine engine)
        {
            Graph graph = await engine.ImportAsync("g", Files.Stream(PlainGraph.Planted(400, 50, 4, 1).ToEdgeList()));
            JobResult result = await graph.DetectAsync(new Leiden { AllLevels = true, Describe = true });
            Assert.Equal(400 * result.Levels.Count, result.Communities.Sum(community => community.Members!.Count));
            return JsonSerializer.Serialize(result.Communities, CoterieJson.Options);
        }
    }

    [Fact]
    public async Task Confidences_stay_with_their_members_across_pages()
    {
        Cover cover = Cover.Of(3, [new([0, 1, 2])]);
        LevelContent content = new(new Consensus(), new(cover, 0, cover.At(0), weights: null), Descriptions: null);
        List<Community> pieces = [];
        for (long? start = 0; start is not null;)
        {
            CommunityPage page = new(content, new(), level: null);
            start = page.Fill(start.Value, vertex: null, namesPerPage: 2);
            pieces.AddRange(page.Finish(Array.ConvertAll(page.Mentioned, vertex => $"v{vertex}")));
        }

        Community joined = await CommunityPieces.JoinAsync(pieces.ToAsyncEnumerable(), default).SingleAsync();
        string json = JsonSerializer.Serialize(joined, CoterieJson.Options);
        Assert.Equal(2, pieces.Count);
        Assert.Contains("""["v0","v1","v2"]""", json);
        Assert.EndsWith("\"stability\":0.75,\"confidences\":[1,0.5,0.25]}", json);
    }

    [Fact]
    public async Task A_table_of_all_levels_has_the_columns_of_any_and_says_where_a_vertex_is_unassigned()
    {
        Community[] communities =
        [
            new(0, 1, ["a"]) { Level = 1 },
            new(0, 1, ["a"]) { Level = 0, Parent = 0, Name = "=a", Central = ["a"], Stability = 0.75, Confidences = [0.5] },
        ];
        string[] left = ["b"];
        MemoryStream output = new();
        await ResultTable.WriteAsync(
            new(new StreamTarget(output), default),
            "csv",
            options: new(),
            communities.ToAsyncEnumerable(),
            samples: communities,
            [new(1, left.ToAsyncEnumerable()), new(0, left.ToAsyncEnumerable())]);
        Assert.Equal(
            """
            vertex,community,name,central,level,parent,stability,confidence
            a,0,,,1,,,
            a,0,'=a,true,0,0,0.75,0.5
            b,,,,1,,,
            b,,,,0,,,

            """,
            Encoding.UTF8.GetString(output.ToArray()));
    }

    [Theory, InlineData(false), InlineData(true)]
    public async Task A_released_result_has_weights_for_as_long_as_its_graph_is_there(bool isDeleted)
    {
        using TempFolder folder = new();
        string released = Path.Combine(Files.Root, "tests", "Release", "stores", "1-sqlite");
        ZipFile.ExtractToDirectory(Path.Combine(released, "store.zip"), folder.Root);
        await using CoterieServer server =
            await InProcessServer.StartAsync(new() { Urls = "http://127.0.0.1:0", Data = folder.Root }, new());
        using CoterieHttpClient coterie = new(new Uri(server.Urls[0]));
        JsonNode recorded = JsonNode.Parse(File.ReadAllText(Path.Combine(released, "answers.json")))!;
        await (await coterie.GetJobAsync($"{recorded["running"]}")).CancelAsync();
        JobInfo[] jobs = [.. (await coterie.ListJobsAsync()).Where(job => job.Graph == "merged")];
        Edge[] edges = await (await coterie.GetGraphAsync("merged", jobs[0].Version)).ReadEdgesAsync().ToArrayAsync();
        if (isDeleted)
        {
            await coterie.DeleteGraphAsync("merged");
        }

        List<Community> communities = [];
        foreach (JobInfo info in jobs)
        {
            Job job = await coterie.GetJobAsync(info.Id);
            JobResult result = await job.GetResultAsync(new() { AllLevels = info.Options is not DendrogramMethod });
            Assert.Equal(result.Modularity, result.StandardModularity);
            communities.AddRange(result.Communities);
        }

        Assert.InRange(communities.Count, jobs.Length, 100);
        Assert.All(communities, community => Assert.Equal(
            (WeightOf(community, endsInside: 2), WeightOf(community, endsInside: 1)),
            (community.InternalWeight, community.BoundaryWeight)));

        double? WeightOf(Community community, int endsInside) => isDeleted
            ? null
            : edges.Where(edge => community.Members!.Intersect([edge.Source, edge.Target]).Count() == endsInside).Sum(edge => edge.Weight);
    }

    private sealed class Consensus : CommunityList
    {
        private readonly int[] _members = [0, 1, 2];
        private readonly double[] _confidences = [1, 0.5, 0.25];

        public override int Count => 1;

        public override long Bytes => 0;

        public override ReadOnlySpan<int> this[int community] => _members;

        public override int[] CommunitiesOf(int vertex) => [0];

        public override ReadOnlySpan<double> Confidences(int community) => _confidences;

        public override double? Stability(int community) => 0.75;
    }
}
