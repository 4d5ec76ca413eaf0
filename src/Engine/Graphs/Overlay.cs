using System.Runtime.InteropServices;
using Coterie.Engine.Budget;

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

    /// <param name="reservesRows">Whether the current request pays for the copies of the rows that change.</param>
    public static async Task<Overlay> ApplyAsync(StoredGraph before, Patch patch, int version, bool reservesRows = false)
    {
        EdgeChange[] arcs = patch.ListArcs();
        int known = before.Totals.Numbers;
        int next = 0;
        RowEditor editor = new(before, new(before.Overlay?.Degrees ?? before.Base.Degrees), patch.Totals.Weighted);
        editor.Rows.Capacity = Math.Min(arcs.Length, known) + patch.Totals.Numbers - known;
        await foreach (int[] vertices in before.ScanAsync(EdgeChange.ListLowEnds(arcs, below: known)))
        {
            if (reservesRows)
            {
                long oldArcs = vertices.Sum(vertex => (long)before.Degree(vertex));
                await Reservation.GrowCurrentAsync(oldArcs * RowsWriter.BytesPerArc(patch.Totals.Weighted));
            }

            foreach (int vertex in before.LookAhead(vertices))
            {
                Edit(vertex);
            }
        }

        for (int vertex = known; vertex < patch.Totals.Numbers; vertex++)
        {
            Edit(vertex);
        }

        VertexChanges old = before.Names.Changes;
        VertexChanges changes = old.With(patch, before.Base.Rows.Rows);
        RowMap rows = (before.Overlay?.Rows ?? RowMap.Empty)
            .With(patch.Totals.Numbers, CollectionsMarshal.AsSpan(editor.Rows), before.Base.ResidentBytes);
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
}
