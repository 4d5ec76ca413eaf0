namespace Coterie.Tests.Grains;

/// <summary>The store goes back to a snapshot at the worst moments.</summary>
public sealed class RewindTests : IDisposable
{
    private readonly RewindableStorage _storage = new();

    [Fact]
    public async Task An_import_whose_first_blocks_are_lost_is_made_again()
    {
        await using Cluster cluster = await Cluster.StartAsync(1, new() { CacheSize = 0 }, _storage);
        Lock gate = new();
        int step = 0;
        _storage.AroundChange = key =>
        {
            // The snapshot has the intent and no block, and the manifest is the last block to be written.
            lock (gate)
            {
                if (step == 0 && key.StartsWith("shard/", StringComparison.Ordinal))
                {
                    _storage.TakeSnapshot();
                    step++;
                }
                else if (step == 1 && key.Contains("/manifest/"))
                {
                    _storage.Rewind();
                    step++;
                }
            }

            return Task.CompletedTask;
        };
        Graph graph = await cluster.ImportAsync("g", "a b\nb c");
        Assert.Equal(2, step);
        Assert.Equal([new("a", "b"), new("b", "c")], await graph.ReadEdgesAsync().ToListAsync());
    }

    [Fact]
    public async Task A_graph_that_is_back_keeps_its_blocks_though_they_were_about_to_be_collected()
    {
        await using Cluster cluster = await Cluster.StartAsync(1, new() { CacheSize = 0, LeaseTerm = TimeSpan.FromSeconds(2) }, _storage);
        Graph graph = await cluster.ImportAsync("g", "a b");
        await cluster.ImportAsync("witness", "a b");
        int blocksOfOne = _storage.CountBlocks() / 2;
        _storage.TakeSnapshot();
        await using (IAsyncEnumerator<Edge> reader = graph.ReadEdgesAsync().GetAsyncEnumerator())
        {
            await reader.MoveNextAsync();
            await cluster.Client.DeleteGraphAsync("g");
            _storage.Rewind();
        }

        // The witness's lease ends after the graph's.
        await cluster.Client.GetGraphAsync("witness");
        await cluster.Client.DeleteGraphAsync("witness");
        await Eventually.HoldsAsync(() => _storage.CountBlocks() <= blocksOfOne, "the witness is collected");
        Assert.Equal([new("a", "b")], await graph.ReadEdgesAsync().ToListAsync());
    }

    [Fact]
    public async Task A_lost_version_is_never_taken_for_the_one_that_has_its_number_now()
    {
        await using Cluster cluster = await Cluster.StartAsync(1, new(), _storage);
        await cluster.ImportAsync("g", "a b");
        _storage.TakeSnapshot();
        Graph lost = await cluster.Client.EditAsync("g", new() { AddEdges = [new("a", "lost")] });
        await lost.FindCommunityAsync("lost");
        _storage.Rewind();
        await AssertRefusedAsync(ErrorCodes.UnknownVersion, lost.FindCommunityAsync("a"));

        Graph acked = await cluster.Client.EditAsync("g", new() { AddEdges = [new("a", "acked")] });
        Assert.Equal(lost.Info.Version, acked.Info.Version);
        await AssertRefusedAsync(ErrorCodes.GraphChanged, lost.FindCommunityAsync("a"));
        await AssertRefusedAsync(ErrorCodes.GraphChanged, lost.StartJobAsync());
        await AssertRefusedAsync(ErrorCodes.GraphChanged, cluster.Client.DeleteGraphAsync("g", precondition: Precondition.IsLatest(lost.Info)));

        // Clients of release 0.1 make their own tags, of the id and the number.
        await cluster.Client.DeleteGraphAsync("g", precondition: new([$"\"{acked.Info.Id:N}-2\""]));
    }

    public void Dispose() => _storage.Dispose();

    private static async Task AssertRefusedAsync(string code, Task call) => Assert.Equal(code, (await Assert.ThrowsAsync<CoterieException>(() => call)).Code);
}
