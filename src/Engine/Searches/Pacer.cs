using System.Diagnostics;
using Coterie.Algorithms;
using Coterie.Engine.Budget;
using Coterie.Engine.Telemetry;

namespace Coterie.Engine.Searches;

/// <summary>Ends a search that has no slot among the <see cref="LongSearches"/>. It is to begin again.</summary>
internal sealed class SetAsideException : Exception;

/// <summary>Takes one request's time slices. It waits for the first, and pauses a search in its kernel when a slice is over.</summary>
/// <param name="fetches">Whether the searches fetch their rows, and so move from thread to thread.</param>
internal sealed class Pacer(
    SearchThreads threads, LongSearches longSearches, ActiveBatch batch, bool fetches, Instruments instruments) : IDisposable
{
    private readonly long _arrival = Stopwatch.GetTimestamp();
    private TimeSlice? _slice;
    private bool _hasHadSlice;
    private bool _hasPaused;

    // These are about the search under way.
    private CancellationToken _deadline;
    private LongSearches.Slot? _slot;
    private long? _resumed;
    private TimeSpan _served;
    private long _mostBytes;
    private AllocationMeter _run;

    /// <summary>Leaves a wait for other silos out of the search's slice, or every search that fetches would count as a long one.</summary>
    public void Discount(long ticks) => _resumed += ticks;

    /// <summary>Whether the request is still in its first slice, and may begin another search.</summary>
    public bool HasTimeLeft => !_hasPaused && _slice is { Begun.IsCompleted: true } && _slice.Elapsed < TimeSlice.Length;

    /// <summary>What the run under way has allocated, as far as that can be followed.</summary>
    public long AllocatedInRun() => _run.Read();

    /// <summary>Waits until a search may begin, or begin again.</summary>
    public async ValueTask BeginSearchAsync(CancellationToken deadline)
    {
        _deadline = deadline;
        if (_slot is not null)
        {
            EndSlice();
            Reservation.Current?.DropPeak();
            await _slot.Won.WaitAsync(deadline);
        }

        _slice ??= threads.Ask(batch.Owner, batch.Level);
        if (!_slice.Begun.IsCompleted)
        {
            await _slice.Begun.WaitAsync(deadline);
            if (!_hasHadSlice)
            {
                instruments.QueueTime?.Record(Stopwatch.GetElapsedTime(_arrival).TotalSeconds);
            }
        }

        _hasHadSlice = true;
        _resumed = Stopwatch.GetTimestamp();
    }

    /// <summary>Gives up the slice and the slot of a search that was refused memory, and waits for that.</summary>
    public async Task WaitForMemoryAsync(Reservation memory)
    {
        if (_slot is not null)
        {
            longSearches.Leave(_slot);
            _slot = null;
        }

        _hasPaused = true;
        _resumed = null;
        EndSlice();
        await memory.WaitForMoreAsync(_deadline);
    }

    /// <summary>The effort of the search's next run, whose spending may pause it.</summary>
    public Effort BeginRun(long limit)
    {
        // Runs may be too short for an interlude, and yet many.
        PauseIfDue();
        _run = AllocationMeter.Start();
        return new(limit, TakeInterlude, _deadline);
    }

    /// <summary>Returns the time that the search has had on a thread.</summary>
    public TimeSpan EndSearch()
    {
        if (_slot is not null)
        {
            longSearches.Leave(_slot);
        }

        TimeSpan served = _served + (_resumed is { } resumed ? Stopwatch.GetElapsedTime(resumed) : TimeSpan.Zero);
        _slot = null;
        _resumed = null;
        _served = TimeSpan.Zero;
        _mostBytes = 0;
        return served;
    }

    public void Dispose()
    {
        EndSearch();
        EndSlice();
    }

    private void TakeInterlude(long steps)
    {
        // A run holds no more than it has allocated. Where that cannot be followed, a step stands for a fetched neighbour.
        _mostBytes = Math.Max(_mostBytes, fetches ? steps * sizeof(int) : _run.Read());

        // Arrays grow by doubling, so about half of that is in use. Rows that are fetched reserve their own memory.
        Reservation.Current?.GrowToPeak(fetches ? 0 : _mostBytes / 2);
        PauseIfDue();
    }

    /// <summary>A search has a whole slice from its own start, so the short searches of a batch are never paused.</summary>
    private void PauseIfDue()
    {
        TimeSpan elapsed = Stopwatch.GetElapsedTime(_resumed!.Value);
        if (elapsed < TimeSlice.Length)
        {
            return;
        }

        _hasPaused = true;
        _resumed = null;
        _served += elapsed;
        _slot ??= new(batch.Owner);
        longSearches.Update(_slot, TimeSlice.LevelOf(_served), _mostBytes);
        EndSlice();
        _slice = threads.Ask(batch.Owner, batch.Level);
        Task lost = _slot.Lost;
        Task.WaitAny([lost, _slice.Begun], _deadline);
        if (lost.IsCompleted)
        {
            throw new SetAsideException();
        }

        _resumed = Stopwatch.GetTimestamp();
    }

    private void EndSlice()
    {
        if (_slice is not null)
        {
            batch.Charge(_slice.Elapsed);
            threads.End(_slice);
            _slice = null;
        }
    }

    /// <summary>Adds up what a run allocates. The runtime counts by thread, so a stretch that ends on another thread is left out.</summary>
    private struct AllocationMeter
    {
        private int _thread;
        private long _reading;
        private long _total;

        public static AllocationMeter Start()
        {
            AllocationMeter meter = default;
            meter.Read();
            return meter;
        }

        public long Read()
        {
            long reading = GC.GetAllocatedBytesForCurrentThread();
            _total += _thread == Environment.CurrentManagedThreadId ? reading - _reading : 0;
            _thread = Environment.CurrentManagedThreadId;
            _reading = reading;
            return _total;
        }
    }
}
