namespace Coterie.Engine.Searches;

/// <summary>
/// The time slices that one key waits for. Each level has a queue of its own, and level n gets 1/(n + 1) of the time that level 0 gets.
/// So the wait of a new search does not grow with the number of long ones, and none of those starves.
/// </summary>
internal sealed class SliceQueue
{
    private readonly List<TimeSlice>[] _waiting = [.. Enumerable.Range(0, TimeSlice.Levels).Select(_ => new List<TimeSlice>())];

    // Fair queueing: a level's clock advances by the time that it uses, and the level that is furthest behind goes next.
    private readonly TimeSpan[] _clocks = new TimeSpan[TimeSlice.Levels];
    private TimeSpan _now;

    /// <summary>The same kind of clock, for the key among other keys.</summary>
    public TimeSpan Clock { get; set; }

    public bool IsWaiting => FurthestBehind() is not null;

    public bool HasNewSearches => _waiting[0].Count > 0;

    public void Add(TimeSlice slice)
    {
        // A level saves up no time while it is idle.
        _clocks[slice.Level] = _clocks[slice.Level] > _now ? _clocks[slice.Level] : _now;
        _waiting[slice.Level].Add(slice);
    }

    public void Remove(TimeSlice slice) => _waiting[slice.Level].Remove(slice);

    public void Charge(int level, TimeSpan time)
    {
        Clock += time;
        _clocks[level] += (level + 1) * time;
    }

    public TimeSlice TakeNext()
    {
        int level = FurthestBehind()!.Value;
        _now = _clocks[level] > _now ? _clocks[level] : _now;
        return TakeFirstOf(level);
    }

    public TimeSlice TakeFirstOf(int level)
    {
        TimeSlice slice = _waiting[level][0];
        _waiting[level].RemoveAt(0);
        return slice;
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
}
