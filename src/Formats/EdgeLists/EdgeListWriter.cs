using System.Buffers;
using Coterie.Formats.Graphs;
using Coterie.Formats.Tables;

namespace Coterie.Formats.EdgeLists;

/// <summary>Writes an edge a row. A list split at blanks has no header, which the tools that read such lists do not expect.</summary>
internal sealed class EdgeListWriter(IBufferWriter<byte> output, GraphShape shape, byte separator) : GraphWriter(output, shape)
{
    private readonly RowWriter _rows = new(output, separator, shape.Verbatim);

    public override bool ListsVertices => false;

    public override void Begin()
    {
        if (separator != RowReader.Blanks)
        {
            _rows.Row(Shape.Weighted ? ["source", "target", "weight"] : ["source", "target"]);
        }
    }

    public override void WriteEdge(string source, string target, double weight)
    {
        _rows.Cell(source);
        _rows.Cell(target);
        if (Shape.Weighted)
        {
            _rows.Cell(weight);
        }

        _rows.EndRow();
    }

    public override void WriteEdge(int source, int target) => _rows.Row(source, target);
}
