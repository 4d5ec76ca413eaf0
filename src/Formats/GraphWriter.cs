using System.Buffers;
using Coterie.Formats.EdgeLists;
using Coterie.Formats.Gml;
using Coterie.Formats.Tables;

namespace Coterie.Formats;

/// <summary>Writes a graph as it streams by: all vertices first, then all edges.</summary>
public abstract class GraphWriter
{
    public abstract string MediaType { get; }

    /// <summary>Whether the format has a list of vertices. If not, those without an edge are lost.</summary>
    public virtual bool ListsVertices => false;

    public static GraphWriter Create(string format, bool weighted, IBufferWriter<byte> output) => format switch
    {
        "edges" => new EdgeListWriter(output, RowReader.Blanks, weighted, "text/plain"),
        "csv" => new EdgeListWriter(output, (byte)',', weighted, "text/csv"),
        "tsv" => new EdgeListWriter(output, (byte)'\t', weighted, "text/tab-separated-values"),
        "gml" => new GmlWriter(output, weighted),
        _ => throw new ArgumentOutOfRangeException(nameof(format), format, "There is no writer for this format."),
    };

    public abstract void Begin();

    public virtual void WriteVertex(string name)
    {
    }

    public abstract void WriteEdge(string source, string target, double weight);

    public virtual void Finish()
    {
    }
}
