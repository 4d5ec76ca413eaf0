using Coterie.Engine.Columns;
using Coterie.Engine.Names;

namespace Coterie.Engine.Graphs;

/// <summary>Reads a version's attributes, with its vertices in name order. It has one user.</summary>
/// <param name="rows">Null if the version stores none.</param>
/// <param name="sides">Those of the whole version, if it is two-mode.</param>
internal sealed class AttributeReader(OrderedGraph graph, AttributeInfo[] columns, ColumnReader? rows, SideSplit? sides)
{
    public AttributeInfo[] Columns => columns;

    /// <summary>The columns whose values are in the rows, which are all but <see cref="AttributeManifest.Side"/>.</summary>
    public AttributeInfo[] StoredColumns => sides is null ? columns : columns[..^1];

    public OrderedGraph Graph => graph;

    public int VertexCount => graph.VertexCount;

    public long Bytes => rows?.Column.Bytes ?? 0;

    private int Rows => rows?.Column.Rows ?? 0;

    public List<(int Attribute, object Value)> this[int vertex]
    {
        get
        {
            int number = graph.NumberOf(vertex);
            List<(int Attribute, object Value)> values = AttributeRow.Read(RowOf(number));
            if (sides is not null)
            {
                values.Add((columns.Length - 1, sides.SideAt(graph.Order?.Places[number] ?? number)));
            }

            return values;
        }
    }

    /// <summary>A reader for a part of the same version, to use instead of this one.</summary>
    public AttributeReader For(OrderedGraph part) => new(part, columns, rows, sides);

    /// <summary>How many vertices to load at once: no more than this, and fewer where their values are long.</summary>
    public int PerPage(int most)
    {
        if (rows is null)
        {
            return most;
        }

        long averageRowsInMegabyte = 1 + ((long)Rows * (1 << 20) / Math.Max(1, Bytes));
        return (int)Math.Min(Math.Min(most, rows.Column.RowsInMegabyte()), averageRowsInMegabyte);
    }

    /// <summary>Loads a range of vertices, and lets go of those before.</summary>
    public ValueTask LoadAsync(int first, int end) => LoadNumbersAsync(Enumerable.Range(first, end - first).Select(graph.NumberOf));

    /// <summary>The same by permanent numbers.</summary>
    public ValueTask LoadNumbersAsync(IEnumerable<int> numbers)
    {
        rows?.Release();
        return rows?.LoadAsync([.. numbers.Where(number => number < Rows)]) ?? default;
    }

    /// <summary>What is stored of a vertex, by its permanent number. It lacks the side.</summary>
    public ReadOnlySpan<byte> RowOf(int number) => number < Rows ? rows![number] : [];
}
