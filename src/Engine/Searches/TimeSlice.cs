using System.Diagnostics;

namespace Coterie.Engine.Searches;

/// <summary>One short use of a search thread, from when it is asked for.</summary>
/// <param name="owner">The name of the caller's key.</param>
/// <param name="level">The <see cref="LevelOf"/> the time that its batch has had.</param>
internal sealed class TimeSlice(string owner, int level)
{
    public const int Levels = 8;

    public static readonly TimeSpan Length = TimeSpan.FromMilliseconds(5);

    private const int LevelRatio = 8;

    private readonly TaskCompletionSource _begun = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long _start;

    public string Owner => owner;

    public int Level => level;

    public Task Begun => _begun.Task;

    /// <summary>Zero until it has begun.</summary>
    public TimeSpan Elapsed => Begun.IsCompleted ? Stopwatch.GetElapsedTime(_start) : TimeSpan.Zero;

    /// <summary>
    /// Nobody knows how long a search will take, and the best guess is the time that it has had.
    /// Level 0 is less than a slice, and each further level reaches eight times as far.
    /// </summary>
    public static int LevelOf(TimeSpan served) =>
        served < Length ? 0 : Math.Min(Levels - 1, 1 + (int)Math.Log(served / Length, LevelRatio));

    public void Begin()
    {
        _start = Stopwatch.GetTimestamp();
        _begun.SetResult();
    }
}
