using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Coterie.Engine.Graphs;

/// <summary>A row that differs from the base: the neighbours, and then the weights unless they are all 1.</summary>
/// <param name="Holder">Is the row's own, or a slab that it shares with others. See <see cref="RowSlabs"/>.</param>
internal readonly record struct EditedRow(int[] Holder, int Degree, bool HasWeights, double Strength)
{
    public static EditedRow Empty { get; } = new([], 0, false, 0);

    public int Start { get; init; }

    public bool IsInSlab { get; init; }

    public int WordCount => HasWeights ? 3 * Degree : Degree;

    /// <summary>This does not look at the holder's length, which may be far off in memory.</summary>
    public ReadOnlySpan<int> Words =>
        MemoryMarshal.CreateReadOnlySpan(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(Holder), Start), WordCount);

    public ReadOnlySpan<int> Neighbours => Words[..Degree];

    /// <summary>Empty if they are all 1.</summary>
    public ReadOnlySpan<double> Weights => MemoryMarshal.Cast<int, double>(Words[Degree..]);

    public long Bytes => 48 + (sizeof(int) * (long)WordCount);
}
