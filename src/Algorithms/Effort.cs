using System.Runtime.CompilerServices;

namespace Coterie.Algorithms;

/// <summary>
/// Counts a kernel's work in steps, each about the cost of visiting one edge. Kernels stop by this count and never by
/// the clock, so a slow cache cannot change an answer. Spending is also where a kernel is cancelled or paused.
/// </summary>
/// <param name="onProgress">Called now and then with the steps spent. It may block, or throw to end the kernel.</param>
public sealed class Effort(long limit, Action<long>? onProgress = null, CancellationToken cancellation = default)
{
    /// <summary>The price of touching a new vertex, which is a likely cache miss. It also bounds a search's memory.</summary>
    public const int StepsPerVertex = 32;

    // This many steps take about a tenth of a millisecond.
    private const int StepsPerReport = 1 << 14;

    private long _nextReport = StepsPerReport;

    public long Spent { get; private set; }

    public bool Exhausted => Spent >= limit;

    public long Left => Math.Max(0, limit - Spent);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Spend(long steps)
    {
        Spent += steps;
        cancellation.ThrowIfCancellationRequested();
        if (Spent >= _nextReport)
        {
            ReportProgress();
        }
    }

    private void ReportProgress()
    {
        _nextReport = Spent + StepsPerReport;
        onProgress?.Invoke(Spent);
    }
}
