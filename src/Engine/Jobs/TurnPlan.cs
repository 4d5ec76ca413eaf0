using Coterie.Engine.Jobs.Records;

namespace Coterie.Engine.Jobs;

/// <summary>
/// Which jobs may begin a turn now, and which should give way. Nobody knows how long a job will take, so each is short
/// until it has run for <see cref="EngineSettings.ShortJob"/>. Every key has places of its own for short jobs.
/// Long jobs share theirs: the keys take turns, and the jobs of one key keep their order.
/// </summary>
internal sealed class TurnPlan
{
    // The turn of a long job, as a multiple of a short job's time. Each change costs a start from a checkpoint.
    private const int LongTurn = 6;

    private readonly EngineSettings _settings;
    private readonly DateTimeOffset _now;
    private readonly List<QueueEntry> _running;

    public TurnPlan(QueueEntry[] queue, EngineSettings settings, DateTimeOffset now)
    {
        _settings = settings;
        _now = now;
        QueueEntry[] inLine = Array.FindAll(queue, entry => entry is { StandsAside: false, IsDeletion: false });
        _running = [.. inLine.Where(entry => entry.HasTurn)];
        QueueEntry[] chosen = ChooseLong(inLine);
        GivingWay.UnionWith(_running.Where(IsLong).Except(chosen).Select(entry => entry.Job));
        IEnumerable<QueueEntry> waiting = inLine.Where(entry => !entry.HasTurn && (!IsLong(entry) || chosen.Contains(entry)));
        Begin(waiting.OrderBy(entry => entry.WaitingSince));
    }

    public HashSet<string> Beginning { get; } = [];

    /// <summary>These keep their turns until their next checkpoints.</summary>
    public HashSet<string> GivingWay { get; } = [];

    private bool IsLong(QueueEntry entry) => entry.Served + entry.LengthOfTurn(_now) >= _settings.ShortJob;

    /// <summary>Each key's first before any key's second. Among those: turns that are not over, then waiting jobs, then the rest.</summary>
    private QueueEntry[] ChooseLong(QueueEntry[] inLine) =>
    [
        .. inLine.Where(IsLong)
            .GroupBy(entry => entry.Owner)
            .SelectMany(ofKey => ofKey.Index())
            .OrderBy(ranked => ranked.Index)
            .ThenBy(ranked => ranked.Item.LengthOfTurn(_now) >= LongTurn * _settings.ShortJob)
            .ThenBy(ranked => !ranked.Item.HasTurn)
            .ThenBy(ranked => ranked.Item.WaitingSince)
            .Take(_settings.RunningJobs)
            .Select(ranked => ranked.Item),
    ];

    private void Begin(IEnumerable<QueueEntry> waiting)
    {
        foreach (QueueEntry entry in waiting.Where(HasPlace))
        {
            if (_running.Count == 0 || _running.Sum(other => other.Memory) + entry.Memory <= _settings.OwnJobMemory)
            {
                _running.Add(entry);
                Beginning.Add(entry.Job);
            }
            else if (!_running.Exists(IsLong))
            {
                // The memory will be free soon, and smaller jobs must not keep taking it.
                return;
            }
            else if (!IsLong(entry))
            {
                // A job that has only just gone on keeps its memory for a while, or a stream of short ones would starve it.
                GivingWay.UnionWith(_running.Where(other => other.LengthOfTurn(_now) >= _settings.ShortJob).Select(other => other.Job));
            }
        }
    }

    /// <summary>A key's jobs that have turned long and reach no checkpoint must not pile up.</summary>
    private bool HasPlace(QueueEntry entry)
    {
        int places = _settings.RunningJobs;
        if (IsLong(entry))
        {
            return _running.Count(IsLong) < places;
        }

        List<QueueEntry> ofKey = _running.FindAll(other => other.Owner == entry.Owner);
        return ofKey.Count(other => !IsLong(other)) < places && ofKey.Count < 2 * places;
    }
}
