using Coterie.Grains.Graphs;
using Coterie.Grains.Storage;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Concurrency;

namespace Coterie.Grains.Jobs;

/// <summary>What the queue and the workers ask of a job. A call for an attempt that is over throws an <see cref="OrleansException"/>.</summary>
[Alias("coterie.job-coordinator")]
internal interface IJobCoordinatorGrain : IGrainWithStringKey
{
    /// <summary>Null if there is no such job.</summary>
    [Alias("describe")]
    Task<JobInfo?> DescribeAsync();

    /// <summary>Throws unless the job has succeeded.</summary>
    [Alias("get-result")]
    Task<StoredResult> GetResultAsync();

    /// <summary>For a job that starts from this one. Throws unless this one has succeeded.</summary>
    [Alias("offer")]
    Task<EarlierJob> OfferAsync();

    /// <summary>Has the job do what it has left to do.</summary>
    /// <param name="hasTurn">Whether it may run.</param>
    [Alias("wake")]
    Task WakeAsync(bool hasTurn);

    /// <summary>The memory that the job would take on each silo now, or null if it cannot run.</summary>
    [Alias("find-need")]
    Task<long?> FindNeedAsync();

    [Alias("intend")]
    Task IntendAsync(Guid attempt, Write write);

    [Alias("keep-checkpoint")]
    Task KeepCheckpointAsync(Guid attempt, Checkpoint checkpoint);
}

/// <summary>A job's record and its callers. The <see cref="Coordinator"/> does what the record calls for.</summary>
[GrainType("job"), Reentrant]
internal sealed class JobGrain : Grain, IJobGrain, IJobCoordinatorGrain, IDisposable
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(4);

    private readonly StoredRecord<JobRecord> _record;
    private readonly Coordinator _coordinator;
    private readonly ResultReader _results;
    private readonly GraphOpener _opener;
    private readonly TimeProvider _time;

    public JobGrain(Store store, ResultReader results, GraphOpener opener, TimeProvider time)
    {
        _record = new(store, new(this.GetGrainId(), "record"), StoredJson.Default.JobRecord, JobRecord.Empty);
        (_coordinator, _results, _opener, _time) = (ActivatorUtilities.CreateInstance<Coordinator>(ServiceProvider, Id, _record), results, opener, time);
    }

    private string Id => this.GetPrimaryKeyString();

    private IJobQueueGrain Queue => GrainFactory.GetGrain<IJobQueueGrain>(0);

    public async Task<JobInfo> SubmitAsync(string graph, Guid graphId, int version, JobMethod method)
    {
        JobId.Checked(Id);
        OptionSet.Validate(method);
        return Describe(await _record.UpdateAsync(async record =>
        {
            if (record.Spec is { } known)
            {
                return !record.Deleted && known.Lease.GraphId == graphId && known.ToMethod() == method ? record : throw RequestKey.Reused();
            }

            GraphLease lease = await GrainFactory.GetGrain<IGraphGrain>(GraphName.Checked(graph)).LeaseAsync(graphId, version);
            await CheckEarlierAsync(graph, method);
            (long memory, VertexSetId vertices) = (await _coordinator.AdmitAsync(lease, method), await VertexSetId.OfAsync(lease.Content, _opener));
            await Queue.EnqueueAsync(Id, memory);
            return new(new JobSpec(lease, vertices, OptionSet.Of(method.GetType()).Method!.Name, JobSpec.OptionsOf(method), memory, _time.GetUtcNow()));
        }));
    }

    public async Task<JobInfo> GetAsync(TimeSpan wait)
    {
        Task ended = _coordinator.NextEnd;
        if (Existing(await _record.ReadAsync()).IsLive && wait > TimeSpan.Zero)
        {
            await Task.WhenAny(ended, Task.Delay(wait < LongestWait ? wait : LongestWait));
        }

        return Describe(Existing(await _record.ReadAsync()));
    }

    public async Task<JobInfo> CancelAsync()
    {
        JobRecord cancelled = await _record.UpdateAsync(record => Existing(record).IsLive ? record.End(JobState.Cancelled, _time.GetUtcNow()) : record);
        await Task.WhenAny(_coordinator.InterruptAsync(), Task.Delay(LongestWait));
        return Describe(cancelled);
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

    public Task<JobSummary> GetSummaryAsync(ResultOptions options) => ReadResultAsync(options, result => Task.FromResult(result.Summarize()));

    public Task<Page<Community>> ReadCommunitiesAsync(ResultOptions options, long start) =>
        ReadResultAsync(options, result => result.ReadCommunitiesAsync(start));

    public Task<Page<string>> ReadUnassignedAsync(ResultOptions options, long start) => ReadResultAsync(options, result => result.ReadUnassignedAsync(start));

    public Task<Page<DendrogramJoin>> ReadDendrogramAsync(long start) => ReadResultAsync(new(), result => Task.FromResult(result.ReadDendrogram(start)));

    public async Task<StoredResult> GetResultAsync() => (await ReadSucceededAsync()).Result!;

    public async Task<EarlierJob> OfferAsync()
    {
        JobRecord record = await ReadSucceededAsync();
        return new(record.Spec!.Lease.Graph, record.Spec.Vertices, record.Result!, record.Spec.ToMethod().Level);
    }

    public async Task<JobInfo?> DescribeAsync() => await _record.ReadAsync() is { Spec: not null, Deleted: false } record ? Describe(record) : null;

    public Task WakeAsync(bool hasTurn)
    {
        _coordinator.Wake(hasTurn);
        return Task.CompletedTask;
    }

    public async Task<long?> FindNeedAsync() => await _record.ReadAsync() is { IsLive: true } job ? await _coordinator.FindNeedAsync(job) : null;

    public Task IntendAsync(Guid attempt, Write write) => _record.UpdateAsync(record => Of(attempt, record) with { Writes = [.. record.Writes ?? [], write] });

    public async Task KeepCheckpointAsync(Guid attempt, Checkpoint checkpoint)
    {
        Write[] replaced = [];
        await _record.UpdateAsync(record =>
        {
            replaced = Array.FindAll(record.Writes ?? [], write => write.Id == record.Checkpoint?.State.Write);
            return Of(attempt, record) with { Checkpoint = checkpoint, ResumesSinceCheckpoint = 0 };
        });
        await _coordinator.DiscardAsync(replaced);
    }

    public void Dispose()
    {
        _coordinator.Dispose();
        _record.Dispose();
    }

    private JobRecord Of(Guid attempt, JobRecord record) =>
        _coordinator.IsCurrent(attempt, record) ? record : throw new OrleansException("The attempt is over.");

    private CoterieException Unknown() => new(ErrorCodes.UnknownJob, $"There is no job {JobId.Checked(Id)}.");

    private JobRecord Existing(JobRecord record) => record is { Spec: not null, Deleted: false } ? record : throw Unknown();

    private async Task CheckEarlierAsync(string graph, JobMethod method)
    {
        if (method is UpdatableMethod { From: { } from } && await GrainFactory.GetGrain<IJobCoordinatorGrain>(JobId.Checked(from)).OfferAsync() is var earlier
            && earlier.Graph != graph)
        {
            throw new CoterieException(
                ErrorCodes.InvalidOption, $"The job {from} is one on the graph '{earlier.Graph}', so a job on '{graph}' cannot start from it.");
        }
    }

    private async Task<JobRecord> ReadSucceededAsync()
    {
        JobRecord record = Existing(await _record.ReadAsync());
        if (record.State != JobState.Succeeded)
        {
            string state = record.Error is { } error ? $"has failed: {error.Message.TrimEnd('.')}" : $"is {record.State.ToString().ToLowerInvariant()}";
            throw new CoterieException(ErrorCodes.NoResult, $"The job {Id} has no result, because it {state}.");
        }

        return record;
    }

    private async Task<T> ReadResultAsync<T>(ResultOptions options, Func<OpenResult, Task<T>> read)
    {
        OptionSet.Validate(options);
        JobRecord record = await ReadSucceededAsync();

        // Off the grain's scheduler, which runs one thing at a time.
        return await Task.Run(async () => await read(await _results.OpenAsync(record, options)));
    }

    private JobInfo Describe(JobRecord record)
    {
        (JobSpec spec, WorkerStatus? now) = (record.Spec!, record.IsLive ? _coordinator.Status : null);
        JobProgress progress = now?.Progress ?? record.State switch
        {
            _ when record.IsLive && _coordinator.Obstacle is { } obstacle => new(obstacle, record.Checkpoint?.Progress.Fraction ?? 0),
            JobState.Running => new("resuming", record.Checkpoint?.Progress.Fraction ?? 0),
            JobState.Succeeded => new("done", 1),
            _ => new(record.State.ToString().ToLowerInvariant(), 0),
        };
        return new(
            Id, spec.Lease.Graph, spec.Lease.Version, spec.Method, record.State, progress, record.Resumes, spec.ToMethod(),
            spec.Created, record.Started, record.Finished, record.Checkpoint?.Progress.Phase, record.ResumedFrom,
            spec.Memory, record.Silos, now?.BytesSent ?? record.BytesSent, now?.Notes ?? record.Notes ?? [], record.Error, spec.Lease.GraphId);
    }
}
