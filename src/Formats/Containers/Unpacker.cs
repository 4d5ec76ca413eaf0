using System.IO.Compression;
using Coterie.Formats.Excel;
using Coterie.Formats.Parquet;
using Coterie.Formats.Tables;
using ICSharpCode.SharpZipLib.BZip2;
using ZstdSharp;

namespace Coterie.Formats.Containers;

/// <summary>Peels archives and compression off a file, by their content. A workbook or Parquet file becomes a table in text.</summary>
internal sealed class Unpacker(InputFile file, Stream content, string name) : IDisposable
{
    private const int MostLayers = 4;

    private static readonly string[] PackedEndings = [".gz", ".gzip", ".bz2", ".zst", ".zstd", ".zip"];
    private static readonly string[] NotData = ["readme", "license", "licence", "citation", "meta", "."];

    private readonly List<IDisposable> _owned = [];
    private Func<CheckedStream>? _open;

    /// <summary>The name of the innermost file, in lower case.</summary>
    public string Name { get; private set; } = name.ToLowerInvariant();

    /// <summary>Whether the content was made here from cells, with tabs between them.</summary>
    public bool IsTable { get; private set; }

    /// <summary>Whether the first row is certain to be the names of the columns.</summary>
    public bool HasHeader { get; private set; }

    public CheckedStream Open() => (_open ??= Peel())();

    public void Dispose() => _owned.ForEach(owned => owned.Dispose());

    private Func<CheckedStream> From(Stream seekable) => () =>
    {
        seekable.Position = 0;
        return new(seekable, file, kind: null);
    };

    private Func<CheckedStream> Peel()
    {
        Func<CheckedStream> open = From(content);
        for (int layer = 0; layer <= MostLayers; layer++)
        {
            (Func<CheckedStream> outer, byte[] head, bool outermost) = (open, new byte[264], layer == 0);
            using (CheckedStream stream = outer())
            {
                head = head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
            }

            Name = PackedEndings.Contains(Path.GetExtension(Name)) ? Path.GetFileNameWithoutExtension(Name) : Name;
            open = head switch
            {
                [0x1F, 0x8B, ..] => () => new(new GZipStream(outer(), CompressionMode.Decompress), file, "gzip"),
                [(byte)'B', (byte)'Z', (byte)'h', _, 0x31 or 0x17, 0x41 or 0x72, 0x59 or 0x45, ..] => () => new(new JoinedBZip2(outer()), file, "bzip2"),
                [0x28, 0xB5, 0x2F, 0xFD, ..] or [>= 0x50 and <= 0x5F, 0x2A, 0x4D, 0x18, ..] =>
                    () => new(new DecompressionStream(outer(), leaveOpen: false), file, "zstd"),
                [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..] => Guard("zip", () => OpenZip(Seekable())),
                [0xD0, 0xCF, 0x11, 0xE0, ..] => Tabulate("Excel", Seekable(), ExcelTable.ReadBinaryRows),
                [(byte)'P', (byte)'A', (byte)'R', (byte)'1', 0x15 or < 9, ..] => Tabulate("Parquet", Seekable(), ParquetTable.ReadRows),
                [0xFD, (byte)'7', (byte)'z', ..] or [(byte)'7', (byte)'z', 0xBC, ..] or [(byte)'R', (byte)'a', (byte)'r', (byte)'!', 0x1A, ..] =>
                    throw Unsupported("xz, 7z or rar"),
                _ when head.Length > 262 && head.AsSpan(257).StartsWith("ustar"u8) && head.Contains((byte)0) => throw Unsupported("tar"),
                _ => outer,
            };
            if (open == outer || IsTable)
            {
                return open;
            }

            Stream Seekable() => outermost ? content : Copy(outer);
        }

        throw file.Error($"it is packed more than {MostLayers} times over", overLimit: true);
    }

    private InputException Unsupported(string kind) => file.Error($"it is packed with {kind}; unpack it, or use gzip, bzip2, zstd or zip");

    /// <summary>Libraries for binary formats throw all manner of things at damaged input.</summary>
    private T Guard<T>(string kind, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (InputException or OperationCanceledException or OutOfMemoryException) && !file.WasRefused)
        {
            string cause = SafeText.Shorten(error.GetBaseException().Message.TrimEnd('.'), 100);
            throw file.Error($"its {kind} data is damaged, cut short, encrypted or of an unknown kind ({cause})");
        }
    }

    private T Own<T>(T owned)
        where T : IDisposable
    {
        _owned.Add(owned);
        return owned;
    }

    private FileStream Copy(Func<CheckedStream> open)
    {
        FileStream copy = Own(ScratchFile.Create(file.ScratchFolder));
        using CheckedStream source = open();
        source.CopyTo(copy);
        return copy;
    }

    private Func<CheckedStream> Tabulate(string kind, Stream source, Func<Stream, InputFile, IEnumerable<string[]>> readRows)
    {
        FileStream text = Own(ScratchFile.Create(file.ScratchFolder));
        source.Position = 0;
        using IEnumerator<string[]> rows = readRows(source, file).GetEnumerator();
        using (StreamWriter writer = new(text, bufferSize: 1 << 16, leaveOpen: true))
        {
            for (long written = 0; Guard(kind, rows.MoveNext); file.ReportProgress())
            {
                string line = string.Join('\t', rows.Current.Select(RowWriter.Quote)) + "\n";
                writer.Write((written += line.Length) > file.Limits.UnpackedBytes ? throw file.TooLargeUnpacked() : line);
            }
        }

        (IsTable, HasHeader) = (true, kind == "Parquet");
        return From(text);
    }

    private Func<CheckedStream> OpenZip(Stream source)
    {
        source.Position = 0;
        ZipArchive archive = Own(new ZipArchive(source, ZipArchiveMode.Read, leaveOpen: true));
        if (archive.Entries.Sum(entry => (double)entry.Length) > file.Limits.UnpackedBytes)
        {
            throw file.TooLargeUnpacked();
        }

        if (archive.Entries.Any(entry => entry.FullName.StartsWith("xl/workbook.", StringComparison.OrdinalIgnoreCase)))
        {
            ExcelTable.CheckSize(archive, file);
            return Tabulate("Excel", source, ExcelTable.ReadRows);
        }

        ZipArchiveEntry[] files = [.. archive.Entries.Where(entry => entry.Name.Length > 0 && !entry.Name.StartsWith('.'))];
        ZipArchiveEntry[] data = files.Length == 1
            ? files
            : [.. files.Where(entry => !NotData.Any(start => entry.Name.StartsWith(start, StringComparison.OrdinalIgnoreCase)))];

        // Published graphs often come with a description in a .txt file.
        data = data.Length > 1 && Array.FindAll(data, entry => FormatDetector.NamesGraphFormat(entry.Name)) is [var only] ? [only] : data;
        if (data is not [{ IsEncrypted: false } chosen])
        {
            throw file.Error(data.Length switch
            {
                0 => "the archive is empty",
                1 => "the archive is encrypted",
                _ => $"the archive holds several files ({string.Join(", ", data.Take(4).Select(entry => SafeText.Quote(entry.Name)))}); unpack the one to read",
            });
        }

        if (files.Length > 1)
        {
            file.Note($"Of the files in the archive, {SafeText.Quote(chosen.Name)} was read.");
        }

        Name = chosen.Name.ToLowerInvariant();
        return () => new(Guard("zip", chosen.Open), file, "zip", chosen.Crc32);
    }

    /// <summary>Parallel compressors write several bzip2 streams end to end, and the library stops after the first.</summary>
    private sealed class JoinedBZip2(Stream packed) : ForwardStream
    {
        private readonly Peekable _packed = new(new BufferedStream(packed));
        private BZip2InputStream? _current;

        public override int Read(byte[] buffer, int offset, int count)
        {
            int read = _current?.Read(buffer, offset, count) ?? 0;
            while (read == 0 && count > 0 && _packed.HasMore())
            {
                _current = new(_packed) { IsStreamOwner = false };
                read = _current.Read(buffer, offset, count);
            }

            return read;
        }

        protected override void Dispose(bool disposing)
        {
            _current?.Dispose();
            _packed.Dispose();
            packed.Dispose();
            base.Dispose(disposing);
        }
    }

    /// <summary>Throws at its end, which the library would otherwise take for more data.</summary>
    private sealed class Peekable(Stream inner) : ForwardStream
    {
        private int _next = -1;

        public bool HasMore() => (_next = _next >= 0 ? _next : inner.ReadByte()) >= 0;

        public override int ReadByte()
        {
            int next = HasMore() ? _next : throw new EndOfStreamException();
            _next = -1;
            return next;
        }

        public override int Read(byte[] buffer, int offset, int count)
        {
            buffer[offset] = (byte)ReadByte();
            return 1;
        }
    }
}
