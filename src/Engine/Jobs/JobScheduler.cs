using Coterie.Contracts.Calls;
using Coterie.Engine.Hosting;
using Coterie.Engine.Jobs.Records;
using Coterie.Engine.Storage;
using Coterie.Formats;

namespace Coterie.Engine.Jobs;

/// <summary>Lists the jobs, and gives them their turns.</summary>
public class JobScheduler(EngineContext engine) : IJobScheduler, IDisposable
{
    private const int CallsAtOnce = 64;
    private const int MostDeletions = 256;

    private readonly StoredRecord<QueueRecord> _record = RecordIn(engine.Store);
    private readonly EngineSettings _settings = engine.Settings;
    private long? _lastWake;

    /// <summary>Turns share out the processor, so they go by the real clock, as checkpoints do.</summary>
    private static DateTimeOffset Now => DateTimeOffset.UtcNow;

    /// <summary>Oldest first.</summary>
    public async Task<JobInfo[]> ListAsync()
    {
        List<JobInfo?> jobs = [];
        foreach (string[] some in (await _record.ReadLatestAsync()).Jobs.Chunk(CallsAtOnce))
        {
            jobs.AddRange(await Task.WhenAll(some.Select(job => engine.Peers.Job(job).DescribeAsync())));
        }

        return [.. jobs.OfType<JobInfo>()];
    }

    public Task EnqueueAsync(string job, long memory, KeyInfo owner) => ChangeAsync(record =>
    {
        if (Array.Exists(record.Queue, entry => entry.Job == job && !entry.IsDeletion))
        {
            return record;
        }

        CheckRoom(owner, unfinished: record.Queue.Count(entry => entry.Owner == owner.Name && !entry.IsDeletion));
        return With(record, new(job, memory) { Owner = owner.Name, WaitingSince = Now });
    });

    public Task BeginDeletionAsync(string job, string? idempotencyKey) => _record.UpdateAsync(record =>
    {
        record = Array.Exists(record.Queue, entry => entry.Job == job) ? record : With(record, new(job, 0) { IsDeletion = true });
        return idempotencyKey is null
            ? record
            : record with { Deletions = [.. record.Deletions.TakeLast(MostDeletions - 1), $"{job}/{idempotencyKey}"] };
    });

    public async Task<bool> WasDeletedAsync(string job, string? idempotencyKey) =>
        (await _record.ReadAsync()).Deletions.Contains($"{job}/{idempotencyKey}");

    public Task DequeueAsync(string job, bool exists) => ChangeAsync(record => record with
    {
        Jobs = exists ? record.Jobs : Array.FindAll(record.Jobs, other => other != job),
        Queue = Array.FindAll(record.Queue, entry => entry.Job != job),
    });

    public async Task<bool> MustGiveWayAsync(string job) => Plan(await _record.ReadAsync()).GivingWay.Contains(job);

    public Task StandAsideAsync(string job) => ChangeAsync(record =>
    {
        bool givesWay = Plan(record).GivingWay.Contains(job);
        return record with { Queue = Array.ConvertAll(record.Queue, entry => entry.Job == job ? StepBack(entry) : entry) };

        QueueEntry StepBack(QueueEntry entry) =>
            givesWay ? entry.EndTurn(Now) with { WaitingSince = Now } : entry.EndTurn(Now) with { StandsAside = true };
    });

    public async Task WakeAsync()
    {
        if (_lastWake is { } last && engine.Time.GetElapsedTime(last) < EngineSettings.JobWakeInterval / 2)
        {
            return;
        }

        // Waking comes first, because jobs renew their leases by it even while the store is away.
        _lastWake = engine.Time.GetTimestamp();
        QueueRecord now = await _record.ReadAsync();
        foreach (QueueEntry entry in now.Queue)
        {
            Wake(entry);
            if (entry.StandsAside)
            {
                RecallAsync(entry).Forget();
            }
        }

        // A job that has turned long meanwhile has left its place to the next.
        if (Plan(now).Beginning.Count > 0)
        {
            await ChangeAsync(record => record);
        }
    }

    public void Dispose()
    {
        _record.Dispose();
        GC.SuppressFinalize(this);
    }

    internal static StoredRecord<QueueRecord> RecordIn(EnvelopeStore store) =>
        new(store, "jobs/0/record", () => JobJson.Default.QueueRecord, new([], [], [])) { Shortcut = new QueueRecordPacker().TryPack };

    private static QueueRecord With(QueueRecord record, QueueEntry last) => record with
    {
        Jobs = record.Jobs.Contains(last.Job) ? record.Jobs : [.. record.Jobs, last.Job],
        Queue = [.. record.Queue.Where(entry => entry.Job != last.Job), last],
    };

    private void CheckRoom(KeyInfo owner, int unfinished)
    {
        if (unfinished >= owner.MaxJobs)
        {
            throw new CoterieException(
                ErrorCodes.Busy,
                $"The key '{owner.Name}' has {SafeText.Count(unfinished, "job")} waiting or running, and its quota is {owner.MaxJobs}; " +
                "try again when one has ended.");
        }

        if (unfinished >= _settings.MaxJobs)
        {
            throw new CoterieException(
                ErrorCodes.Busy, $"The queue of jobs has reached the limit --max-jobs of {_settings.MaxJobs}; try again later.");
        }
    }

    private TurnPlan Plan(QueueRecord record) => new(record.Queue, _settings, Now);

    /// <summary>Stores a change together with the turns that it makes possible.</summary>
    private async Task ChangeAsync(Func<QueueRecord, QueueRecord> change)
    {
        QueueRecord changed = await _record.UpdateAsync(record => WithNewTurns(change(record)));
        foreach (QueueEntry entry in changed.Queue.Where(entry => entry.HasTurn))
        {
            Wake(entry);
        }
    }

    private QueueRecord WithNewTurns(QueueRecord record)
    {
        HashSet<string> beginning = Plan(record).Beginning;
        return beginning.Count == 0 ? record : record with
        {
            Queue = Array.ConvertAll(record.Queue, entry => beginning.Contains(entry.Job) ? entry with { TurnBegan = Now } : entry),
        };
    }

    /// <summary>A wake that is lost is made up for by the next.</summary>
    private void Wake(QueueEntry entry) => engine.Peers.Job(entry.Job).WakeAsync(entry.HasTurn).Forget();

    /// <summary>A job that can run again has its old place, but behind those that are running by now.</summary>
    private async Task RecallAsync(QueueEntry aside)
    {
        if (await engine.Peers.Job(aside.Job).FindNeedAsync() is { } memory)
        {
            QueueEntry back = aside with { Memory = memory, StandsAside = false };
            await ChangeAsync(record => record with
            {
                Queue = [.. record.Queue.OrderBy(entry => !entry.HasTurn).Select(entry => entry == aside ? back : entry)],
            });
        }
    }
}
