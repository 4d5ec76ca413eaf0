using System.Buffers;
using Coterie.Formats.Tables;

namespace Coterie.Formats.EdgeLists;

/// <summary>Writes an edge a row. A list split at blanks has no header, which the tools that read such lists do not expect.</summary>
internal sealed class EdgeListWriter(IBufferWriter<byte> output, byte separator, bool weighted, string mediaType) : GraphWriter
{
    private readonly RowWriter _rows = new(output, separator);

    public override string MediaType => mediaType;

    public override void Begin()
    {
        if (separator != RowReader.Blanks)
        {
            _rows.Row(weighted ? ["source", "target", "weight"] : ["source", "target"]);
        }
    }

    public override void WriteEdge(string source, string target, double weight)
    {
        _rows.Cell(source);
        _rows.Cell(target);
        if (weighted)
        {
            _rows.Cell(weight);
        }

        _rows.EndRow();
    }
}
