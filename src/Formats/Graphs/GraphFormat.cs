using System.Buffers;
using Coterie.Formats.Attributes;

namespace Coterie.Formats.Graphs;

/// <summary>Describes one format of graph files: its names, how to recognise it, and how to read and write it.</summary>
/// <remarks>
/// Every format is created and asked about every file. So a format keeps its libraries and regular expressions in methods
/// that run only for files that may be its own, and the runtime does not load them for others.
/// </remarks>
public abstract class GraphFormat
{
    /// <summary>The name by which flags and requests choose it.</summary>
    public abstract string Name { get; }

    /// <summary>In lower case and without the dot.</summary>
    public abstract string[] Extensions { get; }

    public virtual string MediaType => "text/plain";

    /// <summary>False for a dialect that only detection finds, and that no flag can choose.</summary>
    public virtual bool CanBeChosen => true;

    /// <summary>Whether <see cref="CreateWriter"/> works.</summary>
    public virtual bool CanWrite => true;

    /// <summary>Whether its files can hold the attributes and communities of vertices.</summary>
    public virtual bool HoldsAttributes => false;

    /// <summary>Whether its files open with the number of edges, which a writer must then know before they come.</summary>
    public virtual bool DeclaresEdges => false;

    /// <summary>Whether other data than graphs has its extensions too. If not, they single out the graph in an archive.</summary>
    public virtual bool IsGeneralPurpose => false;

    /// <summary>Whether a table of attributes or groups can look like a file in this format.</summary>
    public virtual bool ResemblesTable => false;

    /// <summary>Whether it is a kind of table whose cells may hold the graph in any layout, and not only as a list of edges.</summary>
    public virtual bool HasLayouts => false;

    /// <summary>A file is refused if it is given any of the others.</summary>
    internal virtual RowHints Heeds => HasLayouts ? RowHints.All : RowHints.None;

    /// <summary>Says how well the format explains the start of a file.</summary>
    public abstract Evidence Explain(FileStart start);

    /// <summary>Looks further into a file for which no other format has better evidence. If this fails, the next best is asked.</summary>
    /// <param name="evidence">What <see cref="Explain"/> has said.</param>
    public virtual bool Confirm(InputFile file, Evidence evidence) => true;

    /// <param name="attributes">Takes the vertices' attributes, by the numbers that the sink gives them.</param>
    /// <returns>Whether the file has weights.</returns>
    /// <exception cref="InputException">The file cannot be read right.</exception>
    public abstract bool Read(InputFile file, ReadingHints hints, IGraphSink sink, AttributeTable? attributes);

    public virtual GraphWriter CreateWriter(GraphShape shape, IBufferWriter<byte> output) =>
        throw new NotSupportedException($"There is no writer for the format {Name}.");

    public bool HasExtension(string extension) => Array.IndexOf(Extensions, extension) >= 0;

    protected Evidence ByExtension(FileStart start) => HasExtension(start.Extension) ? Evidence.Extension : Evidence.None;
}
