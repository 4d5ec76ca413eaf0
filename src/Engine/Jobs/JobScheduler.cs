using Coterie.Contracts.Calls;
using Coterie.Engine.Hosting;
using Coterie.Engine.Storage;

namespace Coterie.Engine.Jobs;

/// <param name="Jobs">All of them, oldest first.</param>
/// <param name="Queue">Those with work or clearing up to do.</param>
/// <param name="Deletions">The last deletions, each as its job and idempotency key.</param>
internal sealed record QueueRecord(string[] Jobs, QueueEntry[] Queue, string[] Deletions);

internal sealed record QueueEntry(string Job, long Memory, bool StandsAside = false);

/// <summary>Lists the jobs, and gives them their turns.</summary>
public class JobScheduler(EngineContext engine) : IJobScheduler, IDisposable
{
    private const int CallsAtOnce = 64;
    private const int MostDeletions = 256;

    private readonly StoredRecord<QueueRecord> _record =
        new(engine.Store, "jobs/0/record", () => JobJson.Default.QueueRecord, new([], [], []));
    private readonly EngineSettings _settings = engine.Settings;
    private long? _lastWake;

    /// <summary>Oldest first.</summary>
    public async Task<JobInfo[]> ListAsync()
    {
        List<JobInfo?> jobs = [];
        foreach (string[] some in (await _record.ReadAsync()).Jobs.Chunk(CallsAtOnce))
        {
            jobs.AddRange(await Task.WhenAll(some.Select(job => engine.Peers.Job(job).DescribeAsync())));
        }

        return [.. jobs.OfType<JobInfo>()];
    }

    public async Task EnqueueAsync(string job, long memory) => Wake(await _record.UpdateAsync(record =>
    {
        if (record.Queue.Length >= _settings.MaxJobs && !Array.Exists(record.Queue, entry => entry.Job == job))
        {
            throw new CoterieException(
                ErrorCodes.Busy, $"The queue of jobs has reached the limit --max-jobs of {_settings.MaxJobs}; try again later.");
        }

        return With(record, job, memory);
    }));

    public Task BeginDeletionAsync(string job, string? idempotencyKey) => _record.UpdateAsync(record => With(record, job, 0) with
    {
        Deletions = idempotencyKey is null
            ? record.Deletions
            : [.. record.Deletions.TakeLast(MostDeletions - 1), $"{job}/{idempotencyKey}"],
    });

    public async Task<bool> WasDeletedAsync(string job, string? idempotencyKey) =>
        (await _record.ReadAsync()).Deletions.Contains($"{job}/{idempotencyKey}");

    public async Task DequeueAsync(string job, bool exists) => Wake(await _record.UpdateAsync(record => record with
    {
        Jobs = exists ? record.Jobs : [.. record.Jobs.Except([job])],
        Queue = Array.FindAll(record.Queue, entry => entry.Job != job),
    }));

    public async Task StandAsideAsync(string job) => Wake(await _record.UpdateAsync(record => record with
    {
        Queue = Array.ConvertAll(record.Queue, entry => entry.Job == job ? entry with { StandsAside = true } : entry),
    }));

    public async Task WakeAsync()
    {
        if (_lastWake is not { } last || engine.Time.GetElapsedTime(last) >= EngineSettings.JobWakeInterval / 2)
        {
            _lastWake = engine.Time.GetTimestamp();
            Wake(await _record.ReadAsync(), waitingToo: true);
        }
    }

    public void Dispose()
    {
        _record.Dispose();
        GC.SuppressFinalize(this);
    }

    private static QueueRecord With(QueueRecord record, string job, long memory) => Array.Exists(record.Queue, entry => entry.Job == job)
        ? record
        : record with { Jobs = [.. record.Jobs.Union([job])], Queue = [.. record.Queue, new(job, memory)] };

    /// <summary>Jobs start in the order of the queue, while they fit together.</summary>
    private List<QueueEntry> FindTurns(QueueRecord record)
    {
        List<QueueEntry> turns = [];
        long memory = 0;
        foreach (QueueEntry entry in record.Queue.Where(entry => !entry.StandsAside).Take(_settings.RunningJobs))
        {
            memory += entry.Memory;
            if (turns.Count == 0 || memory <= _settings.JobMemory)
            {
                turns.Add(entry);
            }
        }

        return turns;
    }

    /// <summary>A wake that is lost is made up for by the next.</summary>
    private void Wake(QueueRecord record, bool waitingToo = false)
    {
        List<QueueEntry> turns = FindTurns(record);
        foreach (QueueEntry entry in waitingToo ? [.. record.Queue] : turns)
        {
            engine.Peers.Job(entry.Job).WakeAsync(hasTurn: turns.Contains(entry)).Forget();
            if (entry.StandsAside)
            {
                RecallAsync(entry).Forget();
            }
        }
    }

    /// <summary>A job that can run again has its old place, but behind those that are running by now.</summary>
    private async Task RecallAsync(QueueEntry aside)
    {
        if (await engine.Peers.Job(aside.Job).FindNeedAsync() is { } memory)
        {
            Wake(await _record.UpdateAsync(record => record with
            {
                Queue = [.. FindTurns(record).Union(record.Queue).Select(entry => entry == aside ? new(aside.Job, memory) : entry)],
            }));
        }
    }
}
