using Coterie.Contracts.Methods;
using Coterie.Contracts.Options;

namespace Coterie.Tests.Engine;

public class SearchTests(SharedEngine shared) : IClassFixture<SharedEngine>
{
    private readonly CoterieEngine _engine = shared.Engine;

    [Fact]
    public async Task Every_method_answers_in_the_names_of_the_file()
    {
        string[] names = ["0", "3", "007", "7", "70", "x", "z"];
        Graph graph = await _engine.ImportTextAsync("names", "70 007\n007 7\n70 7\nx 3\n3 0\nx 0\n7 x\nz z");
        foreach (OptionSet method in MethodCatalog.Searches.All)
        {
            SearchOutcome[] outcomes = await graph.FindCommunityOfEachVertexAsync((SearchMethod)method.Create()).ToArrayAsync();
            Assert.Equal(names.ToHashSet(), outcomes.SelectMany(outcome => outcome.Result!.Members).ToHashSet());
        }
    }

    [Fact]
    public async Task Stability_is_the_share_that_all_runs_agree_on()
    {
        Graph graph = await _engine.ImportTextAsync("bowtie", "h a\nh b\na b\nh c\nh d\nc d");
        Assert.Equal(0.2, (await graph.FindCommunityAsync("h", new Rnn { Alpha = 0.9, Runs = 20 })).Details.Stability);
        Assert.Equal(1, (await graph.FindCommunityAsync("a", new Rnn { Alpha = 0.9, Runs = 20 })).Details.Stability);
    }

    [Fact]
    public async Task A_failed_search_of_a_batch_says_why_and_the_rest_go_on()
    {
        Graph graph = await _engine.ImportAsync("novel", File.OpenRead(Files.Sample("les-miserables.csv")));
        string[][] queries = [["Javert"], ["valjan"], [], [.. Enumerable.Repeat("Javert", 10_001)], ["Javert", "Valjean", "Javert"]];
        List<SearchOutcome> outcomes = await graph.FindCommunitiesAsync(queries).ToListAsync();
        Assert.Equal(
            [null, ErrorCodes.UnknownVertex, ErrorCodes.InvalidRequest, ErrorCodes.LimitExceeded, null],
            outcomes.Select(outcome => outcome.Error?.Code));
        Assert.Contains("nearest names are 'Valjean'", outcomes[1].Error!.Message);
        Assert.Equal("alpha must be a number above 0 and below 1, not 2.",
            (await Assert.ThrowsAsync<CoterieException>(() => graph.FindCommunityAsync("Javert", new Rnn { Alpha = 2 }))).Message);
    }

    [Fact]
    public async Task A_seed_with_a_million_neighbours_gets_an_honest_answer_from_every_method()
    {
        const int Leaves = 1_000_000;
        Graph graph = await _engine.ImportTextAsync("star", string.Concat(Enumerable.Range(1, Leaves).Select(leaf => $"0 {leaf}\n")));
        foreach (OptionSet method in MethodCatalog.Searches.All)
        {
            foreach (string seed in new[] { "0", "7" })
            {
                SearchResult result = await graph.FindCommunityAsync(seed, (SearchMethod)method.Create());
                Assert.True(result.ContainsSeeds && result.Size <= 10_000, $"{method.Method!.Name} from {seed}");
                Assert.Equal(result.Members[0] == "0" ? Leaves : 1, result.InternalEdges + result.BoundaryEdges);
                Assert.True(result.Size < 10_000 || result.Status == SearchStatus.LimitReached);
                Assert.True(result.Details is not QuasiCliqueDetails || result is { Size: 2, Status: SearchStatus.Complete });
            }
        }
    }
}
