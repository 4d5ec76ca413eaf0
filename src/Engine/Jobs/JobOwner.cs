using Coterie.Contracts.Errors;
using Coterie.Contracts.Graphs;
using Coterie.Contracts.Jobs;
using Coterie.Contracts.Options;
using Coterie.Contracts.Storage;
using Coterie.Contracts.Workers;
using Coterie.Engine.Budget;
using Coterie.Engine.Exclusions;
using Coterie.Engine.Hosting;
using Coterie.Engine.Jobs.Records;
using Coterie.Engine.Results;
using Coterie.Engine.Storage;

namespace Coterie.Engine.Jobs;

/// <summary>A job's record and its callers. The <see cref="Coordinator"/> does what the record calls for.</summary>
public class JobOwner : IJobOwner, IDisposable
{
    private const int LeastResultBytesPerVertex = 5;

    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(4);

    private readonly StoredRecord<JobRecord> _record;
    private readonly Coordinator _coordinator;
    private readonly ResultReader _results;
    private readonly EngineContext _engine;

    public JobOwner(string id, EngineContext engine, ResultReader results)
    {
        Id = id;
        _engine = engine;
        _results = results;
        Account account = new(Account.OfJob(id), engine.Peers);
        _record = RecordIn(engine.Store, id);
        _record.Updated = job => account.ReportAsync((job.Spec?.Created, job.State, job.Deleted, job.Label, job.Checkpoint));
        _coordinator = new(id, _record, account, engine);
    }

    private string Id { get; }

    private IJobScheduler Queue => _engine.Peers.Queue;

    public Task<JobInfo> SubmitAsync(string graph, Guid graphId, int version, JobMethod method) =>
        SubmitAsync(graph, graphId, version, method, KeyInfo.Anyone);

    public async Task<JobInfo> SubmitAsync(string graph, Guid graphId, int version, JobMethod method, KeyInfo caller)
    {
        JobId.Checked(Id);
        OptionSet.Validate(method);
        GivenCommunities.Check(method);
        return Describe(await _record.UpdateAsync(async record =>
        {
            if (record.Spec is { } known)
            {
                bool isRepeat = !record.Deleted && known.Lease.GraphId == graphId
                    && (known.WasFor(method) || known.WasFor(NullModels.ForTwoSides(method)));
                return isRepeat ? record : throw RequestKey.Reused();
            }

            GraphLease lease = await _engine.Peers.Graph(GraphName.Checked(graph)).LeaseAsync(graphId, version);
            method = await SettleNullModelAsync(lease, method);
            new JobNeeds(_engine).CheckKernels(method);
            await CheckEarlierAsync(graph, method);
            if (InputPreparer.IsNeededFor(method))
            {
                return await AcceptWithInputsAsync(record, lease, method, caller);
            }

            long memory = await new JobNeeds(_engine).AdmitAsync(lease, method, scope: null);
            VertexSetId vertices = await _engine.Opener.IdentifyVerticesAsync(lease.Content);
            await EnqueueAsync(vertices, memory, caller);
            return new(Specify(lease, vertices, method, memory, caller)) { Writes = record.Writes };
        }));
    }

    public async Task<JobInfo> GetAsync(TimeSpan wait)
    {
        Task ended = _coordinator.NextEnd;
        JobRecord record = Existing(await _record.ReadLatestAsync());
        if (record.IsLive && wait > TimeSpan.Zero)
        {
            await Task.WhenAny(ended, Task.Delay(wait < LongestWait ? wait : LongestWait));
            record = Existing(await _record.ReadLatestAsync());
        }

        return Describe(record);
    }

    public async Task<JobInfo> CancelAsync()
    {
        JobRecord cancelled = await _record.UpdateAsync(record =>
            Existing(record).IsLive ? record.End(JobState.Cancelled, _engine.Time.GetUtcNow()) : record);
        await Task.WhenAny(_coordinator.InterruptAsync(), Task.Delay(LongestWait));
        return Describe(cancelled);
    }

    public async Task<JobInfo> LabelAsync(string? label)
    {
        string text = JobLabel.Checked(label) ?? "";
        return Describe(await _record.UpdateAsync(record => Existing(record) with { Label = text }));
    }

    public async Task DeleteAsync(string? idempotencyKey)
    {
        await _record.UpdateAsync(async record =>
        {
            if (record is { Spec: null } or { Deleted: true })
            {
                return await Queue.WasDeletedAsync(Id, idempotencyKey) ? record : throw Unknown();
            }

            await Queue.BeginDeletionAsync(Id, idempotencyKey is null ? null : IdempotencyKey.Checked(idempotencyKey));
            _results.Forget(record.Result);
            return record with { Deleted = true, Attempt = null, Checkpoint = null, Result = null };
        });
        await Task.WhenAny(_coordinator.InterruptAsync(), Task.Delay(LongestWait));
    }

    public Task<JobSummary> GetSummaryAsync(ResultOptions options) =>
        ReadResultAsync(options, result => Task.FromResult(result.Summarize()));

    public Task<Page<Community>> ReadCommunitiesAsync(ResultOptions options, long start) =>
        ReadResultAsync(options, result => result.ReadCommunitiesAsync(start));

    public Task<Page<string>> ReadUnassignedAsync(ResultOptions options, long start) =>
        ReadResultAsync(options, result => result.ReadUnassignedAsync(start));

    public Task<Page<DendrogramJoin>> ReadDendrogramAsync(long start) =>
        ReadResultAsync(new(), result => Task.FromResult(result.ReadDendrogram(start)));

    public async Task<StoredResult> GetResultAsync() => (await ReadSucceededAsync()).Result!;

    public async Task<EarlierJob> OfferAsync()
    {
        JobRecord record = await ReadSucceededAsync();
        JobMethod method = record.Spec!.ToMethod();
        return new(record.Spec.Lease.Graph, record.Spec.Vertices, record.Result!, method.Level)
        {
            Within = method.Within,
            Exclusion = Exclusion.Of(method)?.Hash(),
        };
    }

    public async Task<JobInfo?> DescribeAsync() =>
        await _record.ReadLatestAsync() is { Spec: not null, Deleted: false } record ? Describe(record) : null;

    public Task WakeAsync(bool hasTurn)
    {
        _coordinator.Wake(hasTurn);
        return Task.CompletedTask;
    }

    public async Task<long?> FindNeedAsync() =>
        await _record.ReadAsync() is { IsLive: true } job ? await _coordinator.FindNeedAsync(job) : null;

    public Task IntendAsync(Guid attempt, BlockWrite write) =>
        _record.UpdateAsync(record => Of(attempt, record) with { Writes = [.. record.Writes ?? [], write] });

    public async Task KeepCheckpointAsync(Guid attempt, Checkpoint checkpoint)
    {
        BlockWrite[] replaced = [];
        await _record.UpdateAsync(record =>
        {
            replaced = Array.FindAll(record.Writes ?? [], write => write.Id == record.Checkpoint?.State.Write);
            return Of(attempt, record) with { Checkpoint = checkpoint, ResumesSinceCheckpoint = 0 };
        });
        await _coordinator.DiscardAsync(replaced);
    }

    /// <summary>Stops coordinating, and leaves the record as it is. Another owner can go on from there.</summary>
    public void Stop() => _coordinator.Stop();

    public void Dispose()
    {
        Stop();
        _record.Dispose();
        GC.SuppressFinalize(this);
    }

    internal static StoredRecord<JobRecord> RecordIn(EnvelopeStore store, string id) =>
        new(store, $"job/{id}/record", () => JobJson.Default.JobRecord, JobRecord.Empty) { FormatOf = JobNeeds.FormatOf };

    private JobRecord Of(Guid attempt, JobRecord record) =>
        _coordinator.IsCurrent(attempt, record) ? record : throw new TransientException("The attempt is over.");

    private CoterieException Unknown() => JobId.Unknown(Id);

    private JobRecord Existing(JobRecord record) => record is { Spec: not null, Deleted: false } ? record : throw Unknown();

    private JobSpec Specify(GraphLease lease, VertexSetId vertices, JobMethod method, long memory, KeyInfo caller) =>
        new(lease, vertices, OptionSet.Of(method.GetType()).Method!.Name, JobSpec.OptionsOf(method), memory, _engine.Time.GetUtcNow())
        {
            Owner = caller.Name,
            MaxStored = caller.MaxStored,
        };

    /// <summary>A job is refused at once if not even the shortest names of its vertices would fit its key's quota.</summary>
    private async Task EnqueueAsync(VertexSetId vertices, long memory, KeyInfo caller)
    {
        if (caller is { Name: { } key, MaxStored: { } limit })
        {
            await _engine.Peers.Ledger.CheckAsync(new(Account.OfJob(Id), key, limit, (long)LeastResultBytesPerVertex * vertices.Count));
        }

        await Queue.EnqueueAsync(Id, memory, caller);
    }

    /// <summary>The job is in the queue before its first block is written, so it is woken to clear up if this breaks off.</summary>
    private async Task<JobRecord> AcceptWithInputsAsync(JobRecord record, GraphLease lease, JobMethod method, KeyInfo caller)
    {
        using Reservation working = _engine.Budget.Open("The start of the job", AdmissionPolicy.Request);
        InputPreparer preparer = new(lease, method, _engine, _results);
        await Task.Run(() => preparer.PrepareAsync(working));
        long memory = await new JobNeeds(_engine).AdmitAsync(lease, method, preparer.Size);

        // No version has the vertices of a scope under the same numbers, so they get an id of their own.
        VertexSetId vertices = preparer.Size is { } part
            ? new(Guid.NewGuid(), part.Vertices, part.Vertices)
            : await _engine.Opener.IdentifyVerticesAsync(lease.Content);
        await EnqueueAsync(vertices, memory, caller);
        BlockWrite[] writes = record.Writes ?? [];
        JobInputs inputs = await preparer.StoreAsync(write =>
        {
            writes = [.. writes, write];
            return _record.SaveMidwayAsync(JobRecord.Empty with { Deleted = true, Writes = writes });
        });
        return new(Specify(lease, vertices, method, memory, caller) with { Inputs = inputs }) { Writes = writes };
    }

    private async Task<JobMethod> SettleNullModelAsync(GraphLease lease, JobMethod method)
    {
        if (await _engine.Opener.ReadSidesAsync(lease.Content) is not null)
        {
            return NullModels.ForTwoSides(method);
        }

        return NullModels.Of(method) != NullModels.Bipartite ? method : throw new CoterieException(
            ErrorCodes.InvalidOption, "--null-model bipartite needs a graph with two sides, which is one read with --two-mode.");
    }

    private async Task CheckEarlierAsync(string graph, JobMethod method)
    {
        if (method is not UpdatableMethod { From: { } from })
        {
            return;
        }

        EarlierJob earlier = await _engine.Peers.Job(JobId.Checked(from)).OfferAsync();
        if (earlier.Graph != graph)
        {
            throw new CoterieException(
                ErrorCodes.InvalidOption,
                $"The job {from} is one on the graph '{earlier.Graph}', so a job on '{graph}' cannot start from it.");
        }
    }

    private async Task<JobRecord> ReadSucceededAsync()
    {
        JobRecord record = Existing(await _record.ReadLatestAsync());
        if (record.State != JobState.Succeeded)
        {
            string state = record.Error is { } error
                ? $"has failed: {error.Message.TrimEnd('.')}"
                : $"is {record.State.ToString().ToLowerInvariant()}";
            throw new CoterieException(ErrorCodes.NoResult, $"The job {Id} has no result, because it {state}.");
        }

        return record;
    }

    private async Task<T> ReadResultAsync<T>(ResultOptions options, Func<OpenResult, Task<T>> read)
    {
        OptionSet.Validate(options);
        JobRecord record = await ReadSucceededAsync();

        // The reading leaves the owner's scheduler, which runs one thing at a time.
        return await Task.Run(async () => await read(await _results.OpenAsync(record, options)));
    }

    private JobInfo Describe(JobRecord record) =>
        record.IsLive ? record.Describe(Id, _coordinator.Status, _coordinator.Obstacle) : record.Describe(Id);
}
