using Coterie.Engine.Threads;

namespace Coterie.Engine.Searches;

/// <summary>
/// Bounds what searches hold between their turns. A search that is paused in its kernel keeps its thread and its memory,
/// and for that it needs a place. Places go to the lowest levels first, and within a level in order of arrival.
/// A search without one drops all that it has, waits for a place, and starts again. Its answer is the same.
/// </summary>
/// <param name="mostPlaces">How many searches may hold a place.</param>
/// <param name="memory">What they may hold together, apart from the large ones.</param>
/// <param name="mostLarge">How many may hold any amount, so that every search can run in the end.</param>
internal sealed class LongSearches(int mostPlaces, long memory, int mostLarge)
{
    private readonly Lock _lock = new();
    private readonly List<Place> _inOrder = [];
    private int _held;

    /// <summary>Enters a search, or notes how far it has come. This may cost it or another search its place.</summary>
    public void Update(Place place, int level, long bytes)
    {
        lock (_lock)
        {
            if (place.Level != level)
            {
                _inOrder.Remove(place);
                _inOrder.Insert(_inOrder.FindLastIndex(other => other.Level <= level) + 1, place);
            }

            place.Level = level;
            place.Bytes = bytes;
            HandOut();
        }
    }

    public void Leave(Place place)
    {
        lock (_lock)
        {
            _inOrder.Remove(place);
            HandOut();
        }
    }

    private void HandOut()
    {
        int held = 0, large = 0;
        long left = memory;
        foreach (Place place in _inOrder)
        {
            bool isLarge = place.Bytes > left;
            bool fits = held < mostPlaces && (!isLarge || large < mostLarge);
            place.SetHeld(fits);
            if (fits)
            {
                held++;
                large += isLarge ? 1 : 0;
                left -= isLarge ? 0 : place.Bytes;
            }
        }

        if (held != _held)
        {
            PoolThreads.Add(held - _held);
            _held = held;
        }
    }

    /// <summary>One search's claim, which is either held or waiting.</summary>
    internal sealed class Place
    {
        private volatile TaskCompletionSource _won = NewSignal();
        private volatile TaskCompletionSource _lost = NewSignal();

        public Place() => _lost.SetResult();

        /// <summary>Complete while the place is held.</summary>
        public Task Won => _won.Task;

        /// <summary>Complete while it is not.</summary>
        public Task Lost => _lost.Task;

        public int? Level { get; set; }

        public long Bytes { get; set; }

        public void SetHeld(bool isHeld)
        {
            if (isHeld && !Won.IsCompleted)
            {
                _lost = NewSignal();
                _won.SetResult();
            }
            else if (!isHeld && Won.IsCompleted)
            {
                _won = NewSignal();
                _lost.SetResult();
            }
        }

        private static TaskCompletionSource NewSignal() => new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
