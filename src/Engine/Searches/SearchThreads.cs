namespace Coterie.Engine.Searches;

/// <summary>
/// Gives out time slices on a number of threads. Each level has a queue of its own, and level n gets 1/(n + 1) of the time
/// that level 0 gets. So the wait of a new search does not grow with the number of long ones, and none of those starves.
/// </summary>
internal sealed class SearchThreads : IDisposable
{
    // A slice ends only where a kernel spends effort. One that lasts this long waits for the store, or names a huge answer.
    private static readonly TimeSpan Overdue = 4 * TimeSlice.Length;

    private readonly Lock _lock = new();
    private readonly List<TimeSlice> _running = [];
    private readonly List<TimeSlice>[] _waiting = [.. Enumerable.Range(0, TimeSlice.Levels).Select(_ => new List<TimeSlice>())];
    private readonly Timer _overdueCheck;
    private bool _isCheckDue;

    // Fair queueing: a level's clock advances by the time that it uses, and the level that is furthest behind goes next.
    private readonly TimeSpan[] _clocks = new TimeSpan[TimeSlice.Levels];
    private TimeSpan _now;

    public SearchThreads(int count)
    {
        Count = count;
        _overdueCheck = new(_ => CheckOverdue());
    }

    public int Count { get; }

    /// <summary>The slice begins when a thread is free for it. It must be ended, whether it has begun or not.</summary>
    public TimeSlice Ask(int level)
    {
        TimeSlice slice = new(level);
        lock (_lock)
        {
            // A level saves up no time while it is idle.
            _clocks[level] = _clocks[level] > _now ? _clocks[level] : _now;
            _waiting[level].Add(slice);
            BeginSlices();
        }

        return slice;
    }

    public void End(TimeSlice slice)
    {
        lock (_lock)
        {
            if (_running.Remove(slice))
            {
                _clocks[slice.Level] += (slice.Level + 1) * (slice.Elapsed < Overdue ? slice.Elapsed : Overdue);
                BeginSlices();
            }
            else
            {
                _waiting[slice.Level].Remove(slice);
            }
        }
    }

    public void Dispose() => _overdueCheck.Dispose();

    private void BeginSlices()
    {
        while (_running.Count < Count && FurthestBehind() is { } level)
        {
            _now = _clocks[level] > _now ? _clocks[level] : _now;
            BeginFirstOf(level);
        }

        if (_waiting[0].Count > 0 && !_isCheckDue)
        {
            _isCheckDue = _overdueCheck.Change(TimeSlice.Length, Timeout.InfiniteTimeSpan);
        }
    }

    /// <summary>A new search does not wait for overdue slices, but runs beside them, on up to as many threads again.</summary>
    private void CheckOverdue()
    {
        lock (_lock)
        {
            while (_waiting[0].Count > 0 && _running.Count < 2 * Count && _running.Count(slice => slice.Elapsed < Overdue) < Count)
            {
                BeginFirstOf(level: 0);
            }

            _isCheckDue = false;
            BeginSlices();
        }
    }

    private int? FurthestBehind()
    {
        int? found = null;
        for (int level = 0; level < TimeSlice.Levels; level++)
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
        TimeSlice slice = _waiting[level][0];
        _waiting[level].RemoveAt(0);
        _running.Add(slice);
        slice.Begin();
    }
}
