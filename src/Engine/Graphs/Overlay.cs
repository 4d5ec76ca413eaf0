using System.Runtime.InteropServices;
using Coterie.Algorithms.Collections;

namespace Coterie.Engine.Graphs;

/// <summary>
/// How an edited version differs from its base, in memory. It never changes, and shares most of itself with the version
/// before.
/// </summary>
/// <param name="Rows">Those that differ, and those of all numbers that the base lacks.</param>
/// <param name="Degrees">How many vertices have each degree above 0.</param>
/// <param name="LastChangeOfVertices">Overlays of one base that agree in this have the same vertices. 0 for those of the base.</param>
internal sealed record Overlay(
    int Version, Totals Totals, RowMap Rows, VertexChanges Vertices, Dictionary<int, int> Degrees, int LastChangeOfVertices)
{
    private const int BytesPerDegree = 24;

    /// <summary>What a merge would save.</summary>
    public long Backlog => Rows.RowBytes + Vertices.Bytes;

    public long Bytes => Rows.Bytes + Vertices.Bytes + (BytesPerDegree * Degrees.Count);

    /// <summary>What it does not share with the overlay that it was made from.</summary>
    public long BytesMadeAnew => Rows.BytesMadeAnew + (BytesPerDegree * Degrees.Count);

    public static async Task<Overlay> ApplyAsync(StoredGraph before, Patch patch, int version)
    {
        EdgeChange[] arcs = [.. patch.Edges, .. patch.Edges.Select(edge => new EdgeChange(edge.High, edge.Low, edge.Weight))];
        EdgeChange.Sort(arcs);
        int known = before.Totals.Numbers;
        int next = 0;
        RowEditor editor = new(before, new(before.Overlay?.Degrees ?? before.Base.Degrees), patch.Totals.Weighted);
        await foreach (int[] vertices in before.ScanAsync(arcs.Select(arc => arc.Low).TakeWhile(vertex => vertex < known).Distinct()))
        {
            Array.ForEach(vertices, Edit);
        }

        for (int vertex = known; vertex < patch.Totals.Numbers; vertex++)
        {
            Edit(vertex);
        }

        VertexChanges old = before.Names.Changes;
        VertexChanges changes = old.With(patch, before.Base.Rows.Rows);
        RowMap rows = (before.Overlay?.Rows ?? RowMap.Empty).With(patch.Totals.Numbers, editor.Rows);
        bool sameVertices = ReferenceEquals(changes, old) && known == patch.Totals.Numbers;
        int lastChangeOfVertices = sameVertices ? before.Overlay?.LastChangeOfVertices ?? 0 : version;
        return new(version, patch.Totals, rows, changes, editor.Degrees, lastChangeOfVertices);

        void Edit(int vertex)
        {
            int first = next;
            while (next < arcs.Length && arcs[next].Low == vertex)
            {
                next++;
            }

            editor.Edit(vertex, arcs.AsSpan(first..next));
        }
    }

    private sealed class RowEditor(StoredGraph before, Dictionary<int, int> degrees, bool weighted)
    {
        private readonly List<int> _neighbours = [];
        private readonly List<double> _weights = [];

        public List<(int Vertex, EditedRow Row)> Rows { get; } = [];

        public Dictionary<int, int> Degrees => degrees;

        /// <param name="changes">From the vertex, by rising other end.</param>
        public void Edit(int vertex, ReadOnlySpan<EdgeChange> changes)
        {
            bool isNew = vertex >= before.Totals.Numbers;
            bool differs = isNew;
            ReadOnlySpan<int> old = isNew ? [] : before.Neighbours(vertex);
            ReadOnlySpan<double> oldWeights = isNew ? [] : before.Weights(vertex);
            int taken = 0;
            _neighbours.Clear();
            _weights.Clear();
            foreach ((_, int neighbour, double weight) in changes)
            {
                int found = old.BinarySearch(neighbour);
                Keep(old, oldWeights, taken..(found < 0 ? ~found : found));
                taken = found < 0 ? ~found : found + 1;
                differs = differs || weight != WeightAt(oldWeights, found);
                if (weight > 0)
                {
                    Keep([neighbour], [weight], ..);
                }
            }

            Keep(old, oldWeights, taken..);
            if (differs)
            {
                RowsWriter.CheckDegree(_neighbours.Count, weighted);
                double[]? weights = CollectionsMarshal.AsSpan(_weights).ContainsAnyExcept(1) ? [.. _weights] : null;
                double strength = RowsWriter.StrengthOf(_neighbours.Count, weights);
                Rows.Add((vertex, _neighbours.Count == 0 ? EditedRow.Empty : new([.. _neighbours], weights, strength)));
                Count(old.Length, -1);
                Count(_neighbours.Count, +1);
            }
        }

        /// <param name="place">Negative if the row has no such edge.</param>
        private static double WeightAt(ReadOnlySpan<double> weights, int place)
        {
            if (place < 0)
            {
                return 0;
            }

            return weights.IsEmpty ? 1 : weights[place];
        }

        private void Keep(ReadOnlySpan<int> neighbours, ReadOnlySpan<double> weights, Range range)
        {
            _neighbours.AddRange(neighbours[range]);
            if (weighted && !weights.IsEmpty)
            {
                _weights.AddRange(weights[range]);
            }
            else if (weighted)
            {
                _weights.AddRange(Enumerable.Repeat(1.0, _neighbours.Count - _weights.Count));
            }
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
    }
}
