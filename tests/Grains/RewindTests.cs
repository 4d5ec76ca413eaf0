namespace Coterie.Tests.Grains;

/// <summary>The store goes back to a snapshot at the worst moments.</summary>
public sealed class RewindTests : IDisposable
{
    private readonly RewindableStorage _storage = new();
    private readonly TestClock _clock = new();

    [Fact]
    public async Task An_import_whose_first_blocks_are_lost_is_made_again()
    {
        await using Cluster cluster = await Cluster.StartAsync(1, new() { CacheSize = 0 }, _storage);
        Func<bool> hasRewound = LoseBlocksBetween("shard/", "/manifest/");
        Graph graph = await cluster.ImportAsync("g", "a b\nb c");
        Assert.True(hasRewound());
        Assert.Equal([new("a", "b"), new("b", "c")], await graph.ReadEdgesAsync().ToListAsync());
    }

    [Fact]
    public async Task A_job_whose_result_is_lost_before_it_is_committed_runs_again()
    {
        await using Cluster cluster =
            await Cluster.StartAsync(1, new() { CacheSize = 0, CheckpointPause = TimeSpan.FromHours(1) }, _storage);
        Graph graph = await cluster.ImportWithoutIndexAsync("g", "a b\nc d");
        Func<bool> hasRewound = LoseBlocksBetween("/names/", "/names/");
        JobResult result = await graph.DetectAsync(new Louvain());
        Assert.True(hasRewound());
        Assert.Equal(["a", "b", "c", "d"], result.Communities.SelectMany(community => community.Members!).Order());
    }

    [Fact]
    public async Task A_job_waits_for_a_full_store_however_often_it_is_refused()
    {
        await using Cluster cluster = await Cluster.StartAsync(1, new() { Time = _clock }, _storage);
        Graph graph = await cluster.ImportWithoutIndexAsync("g", "a b\nc d");
        _storage.AroundChange = key =>
            key.StartsWith("shard/", StringComparison.Ordinal) ? throw new IOException("No room.") : Task.CompletedTask;
        Job job = await graph.StartJobAsync(new Louvain());
        await _clock.RunUntilAsync(
            async () => (await cluster.Client.GetJobAsync(job.Id)).Info is { Resumes: > 13 } or { State: JobState.Failed },
            "it has been refused many times");
        _storage.AroundChange = _ => Task.CompletedTask;
        Assert.Equal(JobState.Succeeded, (await _clock.RunDuringAsync(job.WaitAsync())).State);
    }

    [Fact]
    public async Task A_graph_that_is_back_keeps_its_blocks_though_they_were_about_to_be_collected()
    {
        await using Cluster cluster = await Cluster.StartAsync(1, new() { CacheSize = 0, Time = _clock }, _storage);
        Graph graph = await cluster.ImportWithoutIndexAsync("g", "a b");
        await cluster.ImportWithoutIndexAsync("witness", "a b");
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
        await _clock.RunUntilAsync(() => _storage.CountBlocks() <= blocksOfOne, "the witness is collected");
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
        await AssertRefusedAsync(
            ErrorCodes.GraphChanged, cluster.Client.DeleteGraphAsync("g", precondition: Precondition.IsLatest(lost.Info)));

        // Clients of release 0.1 make their own tags, of the id and the number.
        await cluster.Client.DeleteGraphAsync("g", precondition: new([$"\"{acked.Info.Id:N}-2\""]));
    }

    public void Dispose() => _storage.Dispose();

    private static async Task AssertRefusedAsync(string code, Task call) =>
        Assert.Equal(code, (await Assert.ThrowsAsync<CoterieException>(() => call)).Code);

    /// <summary>
    /// Takes a snapshot just before the first write of a key with one text, and goes back to it at the next step of a write with the other.
    /// So the store keeps the intent and loses blocks. Returns whether that has happened.
    /// </summary>
    private Func<bool> LoseBlocksBetween(string first, string last)
    {
        Queue<(string Text, Action Step)> steps = new([(first, _storage.TakeSnapshot), (last, _storage.Rewind)]);
        _storage.AroundChange = key =>
        {
            lock (steps)
            {
                if (steps.Count > 0 && key.Contains(steps.Peek().Text))
                {
                    steps.Dequeue().Step();
                }
            }

            return Task.CompletedTask;
        };
        return () => steps.Count == 0;
    }
}
