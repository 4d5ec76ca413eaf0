using System.IO.Compression;
using System.Text.Json;
using Coterie.Engine.Jobs;
using Coterie.Engine.Jobs.Records;
using Coterie.Engine.Methods;
using Coterie.Engine.Searches;
using Coterie.Tests.Grains;

namespace Coterie.Tests.Sharing;

public class FairTurnTests
{
    private static readonly KeyInfo[] Keys = [new("a", KeyRole.Analyse, ["*"]), new("b", KeyRole.Analyse, ["*"])];
    private static readonly Leiden Endless = new() { Iterations = 1_000_000 };

    /// <summary>A job is its key's letter and a number, then the seconds of its earlier turns, of its turn, and its memory of 10.</summary>
    [Theory]
    [InlineData("a1 0 - 1, a2 0 - 1, b1 0 - 1", "a1 b1", "")]
    [InlineData("a1 0 9 1, a2 0 - 1", "", "")]
    [InlineData("a1 0 11 1, a2 0 - 1, a3 0 - 1", "a2", "")]
    [InlineData("a1 0 30 1, a2 0 11 1, a3 0 - 1", "", "a2")]
    [InlineData("a1 0 900 1, a2 20 - 1", "", "")]
    [InlineData("a1 0 59 1, b1 20 - 1", "", "")]
    [InlineData("a1 0 61 1, a2 20 - 1, b1 20 - 1", "", "a1")]
    [InlineData("b1 20 - 1, a1 61 - 1", "b1", "")]
    [InlineData("a1 0 11 10, b1 0 - 1", "", "a1")]
    [InlineData("a1 99 5 10, b1 0 - 1", "", "")]
    [InlineData("a1 0 1 5, b1 0 - 6, c1 0 - 1", "", "")]
    [InlineData("a1 0 11 5, b1 0 - 6, c1 0 - 1", "c1", "a1")]
    public void Short_jobs_begin_beside_long_ones_and_keys_take_turns_with_those(string queue, string beginning, string givingWay)
    {
        DateTimeOffset now = DateTimeOffset.UnixEpoch;
        QueueEntry[] entries =
        [
            .. from words in queue.Split(", ").Select(job => job.Split(' '))
               select new QueueEntry(words[0], int.Parse(words[3], null))
               {
                   Owner = words[0][..1],
                   Served = TimeSpan.FromSeconds(int.Parse(words[1], null)),
                   TurnBegan = words[2] == "-" ? null : now.AddSeconds(-int.Parse(words[2], null)),
               },
        ];
        TurnPlan plan = new(entries, new() { JobMemory = 10 }, now);
        Assert.Equal((beginning, givingWay), (string.Join(' ', plan.Beginning.Order()), string.Join(' ', plan.GivingWay.Order())));
    }

    [Fact]
    public async Task A_job_of_another_key_does_not_wait_for_a_full_queue()
    {
        await using SharedServer shared = await SharedServer.StartAsync(Keys, new() { ShortJob = TimeSpan.FromDays(1), MaxJobs = 2 });
        await shared.Admin.ImportTextAsync("g", "a b");
        Graph ofA = await shared.OverHttp("a").GetGraphAsync("g");
        await ofA.StartJobAsync(Endless);
        Job behind = await ofA.StartJobAsync(new Louvain());
        Assert.Equal(ErrorCodes.Busy, (await Assert.ThrowsAsync<CoterieException>(() => ofA.StartJobAsync())).Code);

        Assert.Single((await (await shared.OverHttp("b").GetGraphAsync("g")).DetectAsync()).Communities);
        Assert.Equal(JobState.Queued, (await behind.RefreshAsync()).State);
    }

    [Fact]
    public async Task A_long_job_gives_its_memory_to_a_short_one_at_a_checkpoint_and_goes_on_from_there()
    {
        await using CoterieEngine sizer = new();
        GraphInfo size = (await sizer.ImportTextAsync("g", JobTests.SharedOut)).Info;
        long forOneJob = JobKernels.EstimateMemory(Endless, new(size.Vertices, size.Edges, size.Weighted, Workers: 1, Threads: 1));
        TimeSpan moment = TimeSpan.FromMilliseconds(100);
        await using SharedServer shared = await SharedServer.StartAsync(
            Keys, new() { Threads = 1, JobMemory = forOneJob, ShortJob = moment, CheckpointInterval = moment });
        await shared.Admin.ImportAsync("g", Files.Stream(JobTests.SharedOut), new() { NoIndex = true });
        Job endless = await (await shared.OverHttp("a").GetGraphAsync("g")).StartJobAsync(Endless);

        await shared.Admin.ImportTextAsync("small", "a b");
        Job small = await (await shared.OverHttp("b").GetGraphAsync("small")).StartJobAsync();
        await Eventually.HoldsAsync(async () => (await small.RefreshAsync()).State == JobState.Succeeded, "the short job has run");
        await Eventually.HoldsAsync(
            async () => await endless.RefreshAsync() is { State: JobState.Running, ResumedFrom: not null }, "the long job goes on");
        Assert.Equal(0, endless.Info.Resumes);
        Assert.Contains($"Job {endless.Id} gives way", shared.Log.Text);
    }

    [Fact]
    public void A_long_list_of_jobs_is_packed_in_pieces_as_the_same_json()
    {
        QueueRecordPacker packer = new();
        QueueRecord record = new([.. Enumerable.Range(0, 1000).Select(job => $"{job:x16}")], [new("a", 1)], ["b/\"jobs\":["]);
        for (int step = 0; step < 40; step++)
        {
            record = record with { Jobs = [.. record.Jobs.Where((_, place) => place != 20 * step), $"new {step}"] };
            using StreamReader text = new(new GZipStream(new MemoryStream(packer.TryPack(record)!), CompressionMode.Decompress));
            Assert.Equal(JsonSerializer.Serialize(record, JobJson.Default.QueueRecord), text.ReadToEnd());
        }
    }

    [Fact]
    public void A_search_waits_for_one_slice_and_not_for_the_queue_of_another_key()
    {
        using SearchThreads threads = new(count: 1);
        TimeSlice[] flood = [.. Enumerable.Range(0, 100).Select(_ => threads.Ask("a", level: 1))];
        TimeSlice single = threads.Ask("b", level: 1);
        SpinWait.SpinUntil(() => flood[0].Elapsed > TimeSpan.Zero);
        threads.End(flood[0]);
        Assert.Equal((true, false), (single.Begun.IsCompleted, flood[1].Begun.IsCompleted));
    }

    [Fact]
    public void A_key_keeps_its_share_of_the_queue_and_of_the_slots_that_another_has_filled()
    {
        ActiveBatches batches = new();
        LongSearches searches = new(mostSlots: 4, memory: 100, mostLarge: 1);
        List<LongSearches.Slot> slots = [.. "aaaaaaaab".Select(key => new LongSearches.Slot($"{key}"))];
        foreach (LongSearches.Slot slot in slots)
        {
            batches.Join(new(null!, new Auto(), []) { Batch = Guid.NewGuid() }, slot.Owner, threads: 1);
            searches.Update(slot, level: 1, bytes: 1);
        }

        Assert.Equal((false, true), (batches.HasLessThanShare("a", queueLength: 8), batches.HasLessThanShare("b", queueLength: 8)));
        Assert.Equal("aaab", string.Concat(slots.Where(slot => slot.Won.IsCompleted).Select(slot => slot.Owner)));
        slots.ForEach(searches.Leave);
    }
}
