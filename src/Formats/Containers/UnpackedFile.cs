using System.Formats.Tar;
using System.IO.Compression;
using Coterie.Formats.EdgeLists;
using Coterie.Formats.Registry;

namespace Coterie.Formats.Containers;

/// <summary>
/// An input file from which archives and compression are peeled off, by their content. A binary table becomes a table in text.
/// </summary>
/// <param name="content">Must be seekable. The caller disposes of it.</param>
public sealed class UnpackedFile(Stream content, string? name, InputLimits limits, CancellationToken cancellation = default)
    : InputFile(name, limits, cancellation)
{
    private const int MostLayers = 4;

    private readonly List<IDisposable> _owned = [];
    private string _innermostName = name?.ToLowerInvariant() ?? "";
    private BinaryTableFormat? _table;
    private Layer? _innermost;
    private bool _isPlain;

    /// <summary>Starts a pass over the bytes of one layer.</summary>
    private delegate CheckedStream Layer();

    public override string Extension => Path.GetExtension(_innermostName).TrimStart('.');

    public override string? TableFormat => _table?.Name;

    public override bool HasHeader => _table is { AlwaysHasHeader: true };

    protected override double ShareRead => (double)content.Position / Math.Max(1, content.Length);

    protected override long? PlainLength => _isPlain ? content.Length : null;

    private bool IsPart { get; init; }

    private static IEnumerable<BinaryTableFormat> BinaryTables => GraphFormats.All.OfType<BinaryTableFormat>();

    public override CheckedStream OpenBytes()
    {
        _innermost ??= PeelAll();
        return _innermost();
    }

    public override void Dispose() => _owned.ForEach(owned => owned.Dispose());

    private Layer From(Stream seekable) => () => new(new PassStream(seekable), this, kind: null);

    private Layer PeelAll()
    {
        Layer layer = From(content);
        for (int depth = 0; depth <= MostLayers; depth++)
        {
            Layer? inner = Peel(layer, isOutermost: depth == 0);
            if (inner is null || IsTable)
            {
                _isPlain = inner is null && depth == 0;
                return inner ?? layer;
            }

            layer = inner;
        }

        throw Error($"it is packed more than {MostLayers} times over", overLimit: true);
    }

    /// <summary>The layer inside this one, or null if this one is not packed.</summary>
    private Layer? Peel(Layer outer, bool isOutermost)
    {
        byte[] head = ReadHead(outer);
        _innermostName = Packing.WithoutExtension(_innermostName);
        if (Packing.DecompressorFor(head) is { } decompressor)
        {
            return () => new(decompressor.Open(outer()), this, decompressor.Name);
        }

        if (Packing.IsZip(head))
        {
            return Guard("zip", () => OpenZip(Seekable()));
        }

        if (Packing.IsTar(head))
        {
            return Guard("tar", () => OpenTar(Seekable()));
        }

        if (BinaryTables.FirstOrDefault(format => format.HasSignature(head)) is { } table)
        {
            Stream source = Seekable();
            return Tabulate(table, source, table.ReadRows(source, this));
        }

        if (Packing.Unsupported(head) is { } cause)
        {
            throw Error(cause);
        }

        return null;

        Stream Seekable() => isOutermost ? content : Copy(outer);
    }

    private static byte[] ReadHead(Layer layer)
    {
        using CheckedStream stream = layer();
        return stream.ReadUpTo(Packing.HeadBytes);
    }

    private Layer OpenZip(Stream source)
    {
        source.Position = 0;
        ZipArchive archive = Own(new ZipArchive(source, ZipArchiveMode.Read, leaveOpen: true));
        if (archive.Entries.Sum(entry => (double)entry.Length) > Limits.UnpackedBytes)
        {
            throw TooLargeUnpacked();
        }

        foreach (BinaryTableFormat table in BinaryTables)
        {
            if (table.ReadZippedRows(archive, source, this) is { } rows)
            {
                return Tabulate(table, source, rows);
            }
        }

        return OpenArchive(archive.Entries.Select(entry => new ArchivedFile(
            entry.FullName.Replace('\\', '/'),
            entry.IsEncrypted,
            () => new(new Crc32Stream(Guard("zip", entry.Open), entry.Crc32), this, "zip"))));
    }

    private Layer OpenTar(Stream source)
    {
        source.Position = 0;
        TarReader archive = Own(new TarReader(source, leaveOpen: true));
        List<ArchivedFile> files = [];
        while (archive.GetNextEntry() is { } entry)
        {
            Keep(entry.Name);
            if (entry.DataStream is { } data)
            {
                bool isWhole = entry.DataOffset + entry.Length <= source.Length;
                files.Add(isWhole ? new(entry.Name, IsEncrypted: false, From(data).Invoke) : throw new EndOfStreamException());
            }
        }

        return OpenArchive(files);
    }

    private Layer OpenArchive(IEnumerable<ArchivedFile> files)
    {
        ArchivedFile[] chosen = ArchiveContents.Choose(files, this);
        _innermostName = chosen[0].Name.ToLowerInvariant();
        return chosen is [var only] ? only.Open.Invoke : Join(chosen);
    }

    /// <summary>Unpacks each part, since it may be compressed or a binary table, and writes them all to one scratch file.</summary>
    private Layer Join(ArchivedFile[] parts)
    {
        if (IsPart)
        {
            throw Error("a part of a table cannot have parts of its own");
        }

        ScratchStream text = Own(Scratch.CreateFile());
        BufferedStream buffered = new(text);
        PartJoiner joiner = new(this, buffered);
        foreach (ArchivedFile archived in parts)
        {
            using ScratchStream copy = Scratch.CreateFile();
            using CheckedStream bytes = archived.Open();
            bytes.CopyTo(copy);
            long kept = 0;
            using UnpackedFile part = new(copy, archived.Name, Limits)
            {
                IsPart = true,
                Scratch = Scratch,
                ChooseColumns = ChooseColumns,
                NeedsExactTimes = NeedsExactTimes,
                Progress = _ => ReportProgress(),
                Reserve = more => KeepBriefly(Interlocked.Add(ref kept, more)),
            };
            joiner.Add(part, archived.Name);
            _table ??= part._table;
            HasUndecodedColumns |= part.HasUndecodedColumns;
        }

        buffered.Flush();
        return From(text);
    }

    /// <summary>Writes the text of a table's rows to a scratch file.</summary>
    /// <param name="source">The stream from which the rows are read as they are enumerated.</param>
    private Layer Tabulate(BinaryTableFormat table, Stream source, IEnumerable<ReadOnlyMemory<byte>> rows)
    {
        ScratchStream text = Own(Scratch.CreateFile());
        source.Position = 0;
        using IEnumerator<ReadOnlyMemory<byte>> piece = rows.GetEnumerator();
        BufferedStream buffered = new(text, 1 << 16);
        long written = 0;
        while (Guard(table.Title, piece.MoveNext))
        {
            written += piece.Current.Length;
            if (written > Limits.UnpackedBytes)
            {
                throw TooLargeUnpacked();
            }

            buffered.Write(piece.Current.Span);
            ReportProgress();
        }

        buffered.Flush();
        _table = table;
        return From(text);
    }

    /// <summary>Turns whatever a library for a binary format throws at damaged input into a message about the file.</summary>
    private T Guard<T>(string kind, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (InputException.IsFromDecoder(error) && !WasRefused)
        {
            string cause = SafeText.Shorten(error.GetBaseException().Message.TrimEnd('.'), 100);
            throw Error($"its {kind} data is damaged, cut short, encrypted or of an unknown kind ({cause})");
        }
    }

    private ScratchStream Copy(Layer layer)
    {
        ScratchStream copy = Own(Scratch.CreateFile());
        using CheckedStream source = layer();
        source.CopyTo(copy);
        return copy;
    }

    private T Own<T>(T owned)
        where T : IDisposable
    {
        _owned.Add(owned);
        return owned;
    }
}
