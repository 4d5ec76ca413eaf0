using System.Runtime.InteropServices;

namespace Coterie.Engine.Graphs;

/// <summary>A row that differs from the base. It is one array, since a stream of appends makes and drops millions of them.</summary>
/// <param name="Words">The neighbours, and then the weights unless they are all 1.</param>
internal readonly record struct EditedRow(int[] Words, int Degree, bool HasWeights, double Strength)
{
    public static EditedRow Empty { get; } = new([], 0, false, 0);

    public ReadOnlySpan<int> Neighbours => Words.AsSpan(0, Degree);

    /// <summary>Empty if they are all 1.</summary>
    public ReadOnlySpan<double> Weights => MemoryMarshal.Cast<int, double>(Words.AsSpan(Degree));

    public long Bytes => 48 + (RowsWriter.BytesPerArc(HasWeights) * Degree);
}
