using System.Collections.Immutable;
using System.Text.Json;
using System.Text.Json.Nodes;
using Coterie.Contracts.Workers;
using Coterie.Engine.Hosting;
using Coterie.Engine.Jobs;
using Coterie.Engine.Jobs.Records;
using Coterie.Engine.Services;
using Coterie.Engine.Storage;
using Coterie.Grains;
using Coterie.Grains.Jobs;
using Coterie.Grains.Upgrades;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Orleans.Metadata;
using Orleans.TestingHost;

namespace Coterie.Tests.Grains;

/// <summary>Silos of this build that claim other versions. <c>scripts/upgrade</c> runs real ones of the last release.</summary>
public sealed class UpgradeTests : IAsyncDisposable
{
    private static readonly EngineVersion Older = EngineVersion.Current;
    private static readonly EngineVersion Newer = Older with { Kernels = Older.Kernels + 1 };
    private static readonly Leiden Endless = new() { Iterations = 1_000_000 };

    private InProcessTestCluster _silos = null!;
    private Cluster? _cluster;
    private EngineVersion _next = Older;

    [Fact]
    public async Task A_job_stays_with_the_oldest_kernels_and_newer_ones_resume_it_but_older_ones_start_again()
    {
        await StartAsync(Newer);
        InProcessSiloHandle old = await AddAsync(Older);
        Job job = await (await _cluster!.ImportAsync("g", JobTests.SharedOut)).StartJobAsync(Endless);
        Assert.Equal(1, (await AwaitCheckpointAsync(job, Older)).Silos);

        await _silos.StopSiloAsync(old);
        JobRecord upgraded = await AwaitCheckpointAsync(job, Newer);
        Assert.NotNull(upgraded.ResumedFrom);

        await AddAsync(Older);
        JobRecord downgraded = await AwaitCheckpointAsync(job, Older);
        Assert.Equal((1, null), (downgraded.Silos, downgraded.ResumedFrom));
    }

    [Fact]
    public async Task Options_that_the_oldest_kernels_lack_are_refused_until_their_silo_has_left()
    {
        await StartAsync(Older);
        InProcessSiloHandle released = await AddAsync(EngineVersion.First);
        Graph graph = await _cluster!.ImportAsync("g", "a b\nb c\nx y");
        Leiden within = new() { Within = "0123456789abcdef:0" };
        Leiden given = new() { FromCommunities = [["a", "b"]] };
        Assert.Contains("too old for --within", (await Assert.ThrowsAsync<CoterieException>(() => graph.StartJobAsync(within))).Message);
        Assert.Contains("too old for --from FILE", (await Assert.ThrowsAsync<CoterieException>(() => graph.StartJobAsync(given))).Message);
        Assert.Empty(await _cluster.Client.ListJobsAsync());
        Assert.Equal(2, (await graph.DetectAsync(new Leiden())).Communities.Count);

        await _silos.StopSiloAsync(released);
        await Eventually.HoldsAsync(
            async () => await Record.ExceptionAsync(() => graph.DetectAsync(given)) is null, "the job is accepted and succeeds");
    }

    [Fact]
    public async Task Kernels_that_know_only_the_ordinary_null_model_get_no_default_job_on_a_two_mode_graph()
    {
        await StartAsync(Older);
        Graph graph = await _cluster!.Client.ImportAsync("g", Files.Stream("user,item\n1,1\n2,2"), new() { TwoMode = true });
        Job job = await graph.StartJobAsync(new Leiden());
        await job.WaitAsync();
        Assert.Equal(2, (await _cluster.Storage.ReadAsync($"job/{job.Id}/record"))!.Bytes.Span[1]);

        await AddAsync(Older with { Kernels = 2 });
        Assert.Contains("too old for --null-model", (await Assert.ThrowsAsync<CoterieException>(() => graph.StartJobAsync())).Message);
    }

    [Fact]
    public async Task A_search_with_an_option_that_a_silo_lacks_is_refused_until_there_is_a_newer_silo()
    {
        await StartAsync(EngineVersion.First);
        Graph graph = await _cluster!.ImportAsync("g", "a b\nb c\nc a");
        Rnn method = new() { Exclude = ["c"] };
        CoterieException refusal = await Assert.ThrowsAsync<CoterieException>(() => graph.FindCommunityAsync("a", method));
        Assert.Contains("too old for --exclude", refusal.Message);

        await AddAsync(Older);
        await Eventually.HoldsAsync(
            async () => await Record.ExceptionAsync(() => graph.FindCommunityAsync("a", method)) is null, "the new silo is known");
        for (int turn = 0; turn < 4; turn++)
        {
            Assert.Equal(["a", "b"], (await graph.FindCommunityAsync("a", method)).Members);
        }
    }

    [Fact]
    public async Task A_worker_refuses_an_assignment_or_a_checkpoint_that_is_not_for_its_kernels()
    {
        await StartAsync(Older);
        Assignment sound = await AssignAsync("a b", _silos.Silos[0]);
        IWorkerGrain worker = WorkerOn(_silos.Silos[0]);
        Checkpoint tooNew = new(new(Guid.NewGuid(), 1), new("", 0), Newer.Kernels);
        Assignment[] foreigners =
            [sound with { Kernels = null }, sound with { Kernels = Newer.Kernels }, sound with { Checkpoint = tooNew }];
        foreach (Assignment foreign in foreigners)
        {
            Assert.Contains(
                "not for the kernels", (await Assert.ThrowsAsync<OrleansException>(() => worker.PrepareAsync(foreign))).Message);
        }

        await worker.PrepareAsync(sound);
    }

    [Fact]
    public async Task A_worker_waits_for_a_slow_one_until_the_deadline_and_not_at_all_for_one_that_has_ended()
    {
        await StartAsync(Older);
        InProcessSiloHandle[] team = [_silos.Silos[0], await AddAsync(Older)];
        IWorkerGrain first = WorkerOn(team[0]);
        IWorkerGrain second = WorkerOn(team[1]);

        // The second is never started. The deadline leaves time to ask it once how far it is.
        Assignment stalled = await AssignAsync("a b", team) with { ExchangeDeadline = TimeSpan.FromSeconds(3) };
        await Task.WhenAll(first.PrepareAsync(stalled), second.PrepareAsync(stalled));
        Task<TimeoutException> late = Assert.ThrowsAsync<TimeoutException>(() => FinishAsync(first, stalled));

        // Here it cannot read its checkpoint, and ends before the first exchange.
        Assignment left = stalled with { Job = "other", Attempt = Guid.NewGuid(), ExchangeDeadline = TimeSpan.FromHours(1) };
        await Task.WhenAll(
            first.PrepareAsync(left), second.PrepareAsync(left with { Checkpoint = new(new(Guid.NewGuid(), 1), new("", 0), null) }));
        await Assert.ThrowsAsync<CoterieException>(() => FinishAsync(second, left));
        Assert.Contains("without its part", (await Assert.ThrowsAsync<OrleansException>(() => FinishAsync(first, left))).Message);
        Assert.Contains("waiting for 3 s", (await late).Message);

        static Task FinishAsync(IWorkerGrain worker, Assignment work) =>
            Eventually.HoldsAsync(async () => (await worker.WatchAsync(work.Job, work.Attempt)).HasEnded, "the worker ends");
    }

    [Fact]
    public async Task A_new_format_is_written_only_once_every_silo_reads_it()
    {
        await StartAsync(Older with { Format = Older.Format + 1 });
        InProcessSiloHandle old = await AddAsync(Older);
        Assert.Equal(Older.Format, await WriteAsync("mixed"));
        await _silos.StopSiloAsync(old);
        int tries = 0;
        await Eventually.HoldsAsync(async () => await WriteAsync($"upgraded-{tries++}") == Older.Format + 1, "the new format is written");
        Assert.Equal(EngineVersion.First, VersionManifest.Read(new(ImmutableDictionary<GrainType, GrainProperties>.Empty, [])));

        async Task<int> WriteAsync(string item)
        {
            string key = $"test/0/{item}";
            EnvelopeStore store = Service<EngineServices>(_silos.Silos[0]).Context.Store;
            await store.WriteAsync(key, "payload"u8.ToArray(), tag: null, Older.Format + 1);
            return (await _cluster!.Storage.ReadAsync(key))!.Bytes.Span[1];
        }
    }

    [Fact]
    public async Task Only_a_job_that_the_first_release_could_not_have_run_is_stored_in_the_second_format()
    {
        await StartAsync(Older);
        Graph graph = await _cluster!.ImportAsync("g", "a b\nb c\nx y");
        JobMethod[] released = [new AutoPartition(), new Leiden { Resolution = 2, Runs = 1, Objective = "modularity" }];
        JobMethod[] newer =
        [
            new Infomap(), new AutoPartition { Weights = "none" }, new Louvain { Objective = "cpm" }, new Leiden { Runs = 2 },
            new Leiden { MaxSize = 2 }, new Leiden { MinSize = 3 }, new Leiden { FromCommunities = [["a"]] },
        ];
        foreach (JobMethod method in released.Concat(newer))
        {
            Job job = await graph.StartJobAsync(method);
            Assert.Equal(JobState.Succeeded, (await job.WaitAsync()).State);
            Assert.Equal(released.Contains(method) ? 1 : 2, (await _cluster.Storage.ReadAsync($"job/{job.Id}/record"))!.Bytes.Span[1]);
        }
    }

    [Theory]
    [InlineData(null, "checkpoint")]
    [InlineData(2, "versionedCheckpoint")]
    public void Only_a_checkpoint_of_the_first_release_is_stored_where_that_release_looks(int? kernels, string field)
    {
        JobRecord record = JobRecord.Empty with { Checkpoint = new(new(Guid.NewGuid(), 1), new("moving", 0.5), kernels) };
        string json = JsonSerializer.Serialize(record, JobJson.Default.JobRecord);
        IEnumerable<string> fields = JsonNode.Parse(json)!.AsObject().Select(pair => pair.Key);
        Assert.Equal(
            [field], fields.Where(name => name.EndsWith("heckpoint", StringComparison.Ordinal) && name != "resumesSinceCheckpoint"));
        Assert.Equal(record.Checkpoint, JsonSerializer.Deserialize(json, JobJson.Default.JobRecord)!.Checkpoint);
    }

    public ValueTask DisposeAsync() => _cluster?.DisposeAsync() ?? default;

    private static T Service<T>(InProcessSiloHandle silo)
        where T : notnull => silo.ServiceProvider.GetRequiredService<T>();

    private async Task StartAsync(EngineVersion version)
    {
        _next = version;
        WatchedStorage storage = new();
        InProcessTestClusterBuilder builder = new(1);
        builder.Options.ConfigureFileLogging = false;
        builder.ConfigureHost(host => host.Logging.ClearProviders());
        builder.ConfigureSilo((_, silo) => silo
            .AddCoterieEngine(new() { Threads = 1, CheckpointInterval = TimeSpan.FromMilliseconds(200) })
            .Services.AddSingleton<IRecordStore>(storage).AddSingleton(_next));
        _silos = builder.Build();
        await _silos.DeployAsync();
        _cluster = new(_silos, storage, ownsStorage: true);
    }

    private async Task<InProcessSiloHandle> AddAsync(EngineVersion version)
    {
        _next = version;
        InProcessSiloHandle added = await _silos.StartAdditionalSiloAsync();
        await Eventually.HoldsAsync(
            () =>
                _silos.GetActiveSilos()
                    .All(silo => Service<IClusterManifestProvider>(silo).Current.Silos.Count == _silos.GetActiveSilos().Count()),
            "the silos know each other");
        return added;
    }

    private IWorkerGrain WorkerOn(InProcessSiloHandle silo) => _silos.Client.GetGrain<IWorkerGrain>(silo.SiloAddress.ToParsableString());

    private async Task<Assignment> AssignAsync(string edges, params InProcessSiloHandle[] team)
    {
        Graph graph = await _cluster!.ImportAsync("g", edges);
        GraphLease lease = await _silos.Client.GetGrain<IGraphGrain>("g").LeaseAsync(graph.Info.Id, graph.Info.Version);
        string[] addresses = Array.ConvertAll(team, silo => silo.SiloAddress.ToParsableString());
        return new(
            "job",
            Guid.NewGuid(),
            addresses,
            lease.Content,
            new Louvain(),
            Checkpoint: null,
            Older.Kernels,
            Memory: 0,
            TimeSpan.FromHours(1));
    }

    private async Task<JobRecord> AwaitCheckpointAsync(Job job, EngineVersion writer)
    {
        JobRecord seen = JobRecord.Empty;
        await Eventually.HoldsAsync(
            async () =>
            {
                using StoredRecord<JobRecord> record =
                    new(
                        Service<EngineServices>(_silos.Silos[0]).Context.Store,
                        $"job/{job.Id}/record",
                        () => JobJson.Default.JobRecord,
                        JobRecord.Empty);
                seen = await record.ReadAsync();
                return seen.Checkpoint?.Version == writer.Kernels;
            },
            $"kernels of version {writer.Kernels} store a checkpoint");
        return seen;
    }
}
