namespace Coterie.Engine.Graphs;

/// <summary>
/// The sums of one version. They are stored with it and never worked out again, so that a merge cannot change their
/// last digits.
/// </summary>
/// <param name="PeakVolume">The most that the volume has been since it was summed afresh, which bounds its rounding error.</param>
/// <param name="Numbers">How many vertex numbers have been given out. That of a removed vertex is not used again.</param>
internal readonly record struct Totals(
    long Edges, double Volume, double RootVolume, double PeakVolume, int Vertices, int Numbers, bool Weighted)
{
    // Kernels multiply sums of weights and divide by them, so these stay far from the ends of a double's range.
    private const double LargestVolume = 1e150;
    private const double SmallestVolume = 1e-150;

    public void Check(string errorCode, string remedy)
    {
        if (Edges > 0 && Volume is not (>= SmallestVolume and <= LargestVolume))
        {
            throw new CoterieException(errorCode, $"The weights must add up to between {SmallestVolume} and {LargestVolume}; {remedy}.");
        }
    }
}
