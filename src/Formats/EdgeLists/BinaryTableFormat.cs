using System.IO.Compression;
using Coterie.Formats.Attributes;
using Coterie.Formats.Graphs;
using Coterie.Formats.Tables;

namespace Coterie.Formats.EdgeLists;

/// <summary>
/// A binary format that holds a table. It is recognised while the file is unpacked, and its rows become text with tabs.
/// So edges, attributes and groups are read from it as from any other table.
/// </summary>
internal abstract class BinaryTableFormat : GraphFormat
{
    /// <summary>Its name in messages.</summary>
    public abstract string Title { get; }

    /// <summary>Whether the first row is certain to be the names of the columns.</summary>
    public virtual bool AlwaysHasHeader => false;

    public override bool IsGeneralPurpose => true;

    public override bool ResemblesTable => true;

    public override bool HasLayouts => true;

    /// <param name="head">The first bytes of a file.</param>
    public abstract bool HasSignature(ReadOnlySpan<byte> head);

    /// <summary>The rows, as <see cref="TabbedText"/> in pieces. Each is good until the next is asked for.</summary>
    /// <param name="source">A seekable stream that has the format's signature.</param>
    public abstract IEnumerable<ReadOnlyMemory<byte>> ReadRows(Stream source, InputFile file);

    /// <summary>The rows of a format that is a zip archive, or null if this archive is not in the format.</summary>
    /// <param name="source">The archive's bytes.</param>
    public virtual IEnumerable<ReadOnlyMemory<byte>>? ReadZippedRows(ZipArchive archive, Stream source, InputFile file) => null;

    public override Evidence Explain(FileStart start) => ByExtension(start);

    /// <summary>Unpacking has found no signature, or evidence would not be weighed. So the extension is wrong.</summary>
    public override bool Confirm(InputFile file, Evidence evidence) =>
        throw file.Error($"it is not the {file.Extension} file that its name says; --input-format chooses a format");

    public override bool Read(InputFile file, ReadingHints hints, IGraphSink sink, AttributeTable? attributes)
    {
        if (!file.IsTable)
        {
            throw file.Error($"it is not in the format {Name}");
        }

        return new EdgeListReader(file, AlwaysHasHeader ? hints with { Header = true } : hints).Read(sink);
    }
}
