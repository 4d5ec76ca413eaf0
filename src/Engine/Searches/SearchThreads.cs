namespace Coterie.Engine.Searches;

/// <summary>
/// Gives out turns on a number of threads. Each level has a queue of its own, and level n gets 1/(n + 1) of the time
/// that level 0 gets. So the wait of a new search does not grow with the number of long ones, and none of those starves.
/// </summary>
internal sealed class SearchThreads : IDisposable
{
    // A turn ends only where a kernel spends effort. One that lasts this long waits for the store, or names a huge answer.
    private static readonly TimeSpan Overdue = 4 * Turn.Length;

    private readonly Lock _lock = new();
    private readonly List<Turn> _running = [];
    private readonly List<Turn>[] _waiting = [.. Enumerable.Range(0, Turn.Levels).Select(_ => new List<Turn>())];
    private readonly Timer _overdueCheck;
    private bool _isCheckDue;

    // Fair queueing: a level's clock advances by the time that it uses, and the level that is furthest behind goes next.
    private readonly TimeSpan[] _clocks = new TimeSpan[Turn.Levels];
    private TimeSpan _now;

    public SearchThreads(int count)
    {
        Count = count;
        _overdueCheck = new(_ => CheckOverdue());
    }

    public int Count { get; }

    /// <summary>The turn begins when a thread is free for it. It must be ended, whether it has begun or not.</summary>
    public Turn Ask(int level)
    {
        Turn turn = new(level);
        lock (_lock)
        {
            // A level saves up no time while it is idle.
            _clocks[level] = _clocks[level] > _now ? _clocks[level] : _now;
            _waiting[level].Add(turn);
            BeginTurns();
        }

        return turn;
    }

    public void End(Turn turn)
    {
        lock (_lock)
        {
            if (_running.Remove(turn))
            {
                _clocks[turn.Level] += (turn.Level + 1) * (turn.Elapsed < Overdue ? turn.Elapsed : Overdue);
                BeginTurns();
            }
            else
            {
                _waiting[turn.Level].Remove(turn);
            }
        }
    }

    public void Dispose() => _overdueCheck.Dispose();

    private void BeginTurns()
    {
        while (_running.Count < Count && FurthestBehind() is { } level)
        {
            _now = _clocks[level] > _now ? _clocks[level] : _now;
            BeginFirstOf(level);
        }

        if (_waiting[0].Count > 0 && !_isCheckDue)
        {
            _isCheckDue = _overdueCheck.Change(Turn.Length, Timeout.InfiniteTimeSpan);
        }
    }

    /// <summary>A new search does not wait for overdue turns, but runs beside them, on up to as many threads again.</summary>
    private void CheckOverdue()
    {
        lock (_lock)
        {
            while (_waiting[0].Count > 0 && _running.Count < 2 * Count && _running.Count(turn => turn.Elapsed < Overdue) < Count)
            {
                BeginFirstOf(level: 0);
            }

            _isCheckDue = false;
            BeginTurns();
        }
    }

    private int? FurthestBehind()
    {
        int? found = null;
        for (int level = 0; level < Turn.Levels; level++)
        {
            if (_waiting[level].Count > 0 && (found is null || _clocks[level] < _clocks[found.Value]))
            {
                found = level;
            }
        }

        return found;
    }

    private void BeginFirstOf(int level)
    {
        Turn turn = _waiting[level][0];
        _waiting[level].RemoveAt(0);
        _running.Add(turn);
        turn.Begin();
    }
}
