using System.Diagnostics;
using Coterie.Algorithms;
using Coterie.Engine.Budget;
using Coterie.Engine.Telemetry;

namespace Coterie.Engine.Searches;

/// <summary>Ends a search that has no place among the <see cref="LongSearches"/>. It is to begin again.</summary>
internal sealed class SetAsideException : Exception;

/// <summary>Takes one request's turns. It waits for the first, and pauses a search in its kernel when a turn is over.</summary>
/// <param name="fetches">Whether the searches fetch their rows, and so move from thread to thread.</param>
internal sealed class Pacer(SearchThreads threads, LongSearches longSearches, Batches.Batch batch, bool fetches, Instruments instruments) : IDisposable
{
    private readonly long _arrival = Stopwatch.GetTimestamp();
    private Turn? _turn;
    private bool _hasHadTurn;
    private bool _hasPaused;

    // These are about the search under way.
    private CancellationToken _deadline;
    private LongSearches.Place? _place;
    private long? _resumed;
    private TimeSpan _served;
    private long _mostBytes;
    private AllocationMeter _run;

    /// <summary>Whether the request is still in its first turn, and may begin another search.</summary>
    public bool HasTimeLeft => !_hasPaused && _turn is { Begun.IsCompleted: true } && _turn.Elapsed < Turn.Length;

    /// <summary>What the run under way has allocated, as far as that can be followed.</summary>
    public long AllocatedInRun() => _run.Read();

    /// <summary>Waits until a search may begin, or begin again.</summary>
    public async ValueTask BeginSearchAsync(CancellationToken deadline)
    {
        _deadline = deadline;
        if (_place is not null)
        {
            EndTurn();
            Reservation.Current?.DropPeak();
            await _place.Won.WaitAsync(deadline);
        }

        _turn ??= threads.Ask(batch.Level);
        if (!_turn.Begun.IsCompleted)
        {
            await _turn.Begun.WaitAsync(deadline);
            if (!_hasHadTurn)
            {
                instruments.QueueTime.Record(Stopwatch.GetElapsedTime(_arrival).TotalSeconds);
            }
        }

        _hasHadTurn = true;
        _resumed = Stopwatch.GetTimestamp();
    }

    /// <summary>Gives up the turn and the place of a search that was refused memory, and waits for that.</summary>
    public async Task WaitForMemoryAsync(Reservation memory)
    {
        if (_place is not null)
        {
            longSearches.Leave(_place);
            _place = null;
        }

        _hasPaused = true;
        _resumed = null;
        EndTurn();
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
        if (_place is not null)
        {
            longSearches.Leave(_place);
        }

        TimeSpan served = _served + (_resumed is { } resumed ? Stopwatch.GetElapsedTime(resumed) : TimeSpan.Zero);
        _place = null;
        _resumed = null;
        _served = TimeSpan.Zero;
        _mostBytes = 0;
        return served;
    }

    public void Dispose()
    {
        EndSearch();
        EndTurn();
    }

    private void TakeInterlude(long steps)
    {
        // A run holds no more than it has allocated. Where that cannot be followed, a step stands for a fetched neighbour.
        _mostBytes = Math.Max(_mostBytes, fetches ? steps * sizeof(int) : _run.Read());

        // Arrays grow by doubling, so about half of that is in use. Rows that are fetched reserve their own memory.
        Reservation.Current?.GrowToPeak(fetches ? 0 : _mostBytes / 2);
        PauseIfDue();
    }

    /// <summary>A search has a whole turn from its own start, so the short searches of a batch are never paused.</summary>
    private void PauseIfDue()
    {
        TimeSpan elapsed = Stopwatch.GetElapsedTime(_resumed!.Value);
        if (elapsed < Turn.Length)
        {
            return;
        }

        _hasPaused = true;
        _resumed = null;
        _served += elapsed;
        _place ??= new();
        longSearches.Update(_place, Turn.LevelOf(_served), _mostBytes);
        EndTurn();
        _turn = threads.Ask(batch.Level);
        Task lost = _place.Lost;
        Task.WaitAny([lost, _turn.Begun], _deadline);
        if (lost.IsCompleted)
        {
            throw new SetAsideException();
        }

        _resumed = Stopwatch.GetTimestamp();
    }

    private void EndTurn()
    {
        if (_turn is not null)
        {
            batch.Charge(_turn.Elapsed);
            threads.End(_turn);
            _turn = null;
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
