using System.Runtime.InteropServices;

namespace Coterie.Engine.Graphs;

/// <summary>Makes the rows that some changes give to a version's vertices, and keeps the count of degrees in step.</summary>
/// <param name="weighted">Whether the graph has weights after the changes.</param>
internal sealed class RowEditor(StoredGraph before, Dictionary<int, int> degrees, bool weighted)
{
    // For each change of the row at hand, the place of its edge in the old row, or the complement of where it would be.
    private readonly List<int> _places = [];

    public List<(int Vertex, EditedRow Row)> Rows { get; } = [];

    public Dictionary<int, int> Degrees => degrees;

    /// <param name="changes">From the vertex, by rising other end.</param>
    public void Edit(int vertex, ReadOnlySpan<EdgeChange> changes)
    {
        bool isNew = vertex >= before.Totals.Numbers;
        ReadOnlySpan<int> old = isNew ? [] : before.Neighbours(vertex);
        ReadOnlySpan<double> oldWeights = isNew ? [] : before.Weights(vertex);
        bool differs = isNew;
        int degree = old.Length;
        _places.Clear();
        foreach ((_, int neighbour, double weight) in changes)
        {
            int place = old.BinarySearch(neighbour);
            double oldWeight = place < 0 ? 0 : oldWeights.IsEmpty ? 1 : oldWeights[place];
            differs |= weight != oldWeight;
            degree += Math.Sign(weight) - Math.Sign(oldWeight);
            _places.Add(place);
        }

        if (differs)
        {
            RowsWriter.CheckDegree(degree, weighted);
            Rows.Add((vertex, degree == 0 ? EditedRow.Empty : Join(old, oldWeights, changes, degree)));
            Count(old.Length, -1);
            Count(degree, +1);
        }
    }

    private EditedRow Join(ReadOnlySpan<int> old, ReadOnlySpan<double> oldWeights, ReadOnlySpan<EdgeChange> changes, int degree)
    {
        int[] words = GC.AllocateUninitializedArray<int>((int)(degree * RowsWriter.BytesPerArc(weighted) / sizeof(int)));
        RowBuilder row = new(words.AsSpan(0, degree), MemoryMarshal.Cast<int, double>(words.AsSpan(degree)));
        int taken = 0;
        for (int i = 0; i < changes.Length; i++)
        {
            int place = _places[i];
            row.Add(old, oldWeights, taken..(place < 0 ? ~place : place));
            taken = place < 0 ? ~place : place + 1;
            if (changes[i].Weight > 0)
            {
                row.Add([changes[i].High], [changes[i].Weight], ..);
            }
        }

        row.Add(old, oldWeights, taken..);
        return row.Weights.ContainsAnyExcept(1)
            ? new(words, degree, HasWeights: true, RowsWriter.StrengthOf(degree, row.Weights))
            : new(weighted ? words[..degree] : words, degree, HasWeights: false, Strength: degree);
    }

    private void Count(int degree, int change)
    {
        if (degree == 0)
        {
            return;
        }

        ref int count = ref CollectionsMarshal.GetValueRefOrAddDefault(degrees, degree, out _);
        count += change;
        if (count == 0)
        {
            degrees.Remove(degree);
        }
    }

    /// <param name="weights">Empty if the graph has none.</param>
    private ref struct RowBuilder(Span<int> neighbours, Span<double> weights)
    {
        private readonly Span<int> _neighbours = neighbours;
        private int _filled;

        public Span<double> Weights { get; } = weights;

        /// <param name="theirWeights">Empty if they are all 1.</param>
        public void Add(scoped ReadOnlySpan<int> others, scoped ReadOnlySpan<double> theirWeights, Range range)
        {
            int count = others[range].Length;
            others[range].CopyTo(_neighbours[_filled..]);
            if (!Weights.IsEmpty && theirWeights.IsEmpty)
            {
                Weights.Slice(_filled, count).Fill(1);
            }
            else if (!Weights.IsEmpty)
            {
                theirWeights[range].CopyTo(Weights[_filled..]);
            }

            _filled += count;
        }
    }
}
