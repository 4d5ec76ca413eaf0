using System.IO.Compression;
using System.Text;

namespace Coterie.Formats;

public sealed record InputLimits(long UnpackedBytes = 64L << 30, int LineBytes = 64 << 20, int NameBytes = 4 << 10, int Nesting = 64);

/// <summary>A file that a user handed over, and the notes made while reading it. Readers may pass over it several times.</summary>
/// <param name="content">Must be seekable. The caller disposes of it.</param>
public sealed class InputFile(Stream content, string? name, InputLimits limits, CancellationToken cancellation = default)
{
    private readonly List<string> _notes = [];

    public InputLimits Limits => limits;

    /// <summary>What was guessed, skipped or changed.</summary>
    public IReadOnlyList<string> Notes => _notes;

    /// <summary>Told now and then how much of the file the present pass has read, from 0 to 1.</summary>
    public Action<double>? Progress { get; init; }

    /// <summary>In lower case, without the dot, and not counting <c>.gz</c>.</summary>
    internal string Extension
    {
        get
        {
            string lower = (name ?? "").ToLowerInvariant();
            return Path.GetExtension(lower.EndsWith(".gz", StringComparison.Ordinal) ? lower[..^3] : lower).TrimStart('.');
        }
    }

    private string Title => name is null ? "the file" : SafeText.Shorten(name, 120);

    internal void Note(string note)
    {
        if (!_notes.Contains(note))
        {
            _notes.Add(note);
        }
    }

    internal InputException Error(string cause, bool overLimit = false) => new($"Cannot read {Title}: {cause}.", overLimit);

    internal InputException ErrorAt(long line, string cause, bool overLimit = false) =>
        new($"Cannot read line {line} of {Title}: {cause}.", overLimit);

    internal void ReportProgress()
    {
        cancellation.ThrowIfCancellationRequested();
        Progress?.Invoke((double)content.Position / Math.Max(1, content.Length));
    }

    /// <summary>The first bytes of the content, unpacked.</summary>
    internal byte[] ReadHead(int count)
    {
        Stream bytes = OpenBytes();
        try
        {
            byte[] head = new byte[count];
            return head[..bytes.ReadAtLeast(head, count, throwOnEndOfStream: false)];
        }
        catch (InvalidDataException)
        {
            throw BrokenGzip();
        }
        finally
        {
            Close(bytes);
        }
    }

    internal InputException BrokenGzip() => Error("its gzip data is damaged or cut short");

    /// <summary>Starts a pass: unpacked, after any byte-order mark, and with wide encodings turned into UTF-8.</summary>
    internal Stream OpenText()
    {
        (Encoding? wide, int markLength) = ReadHead(4) switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (null, 3),
            [0xFF, 0xFE, 0, 0] => (new UTF32Encoding(bigEndian: false, byteOrderMark: false, throwOnInvalidCharacters: true), 4),
            [0xFF, 0xFE, ..] => (Utf16(bigEndian: false), 2),
            [0xFE, 0xFF, ..] => (Utf16(bigEndian: true), 2),
            [not 0, 0, not 0, 0] => (Utf16(bigEndian: false), 0),
            [0, not 0, 0, not 0] => (Utf16(bigEndian: true), 0),
            _ => ((Encoding?)null, 0),
        };
        Stream bytes = OpenBytes();
        bytes.ReadExactly(stackalloc byte[markLength]);
        return wide is null ? bytes : Encoding.CreateTranscodingStream(bytes, wide, Encoding.UTF8, leaveOpen: bytes == content);
    }

    internal void Close(Stream pass)
    {
        if (pass != content)
        {
            pass.Dispose();
        }
    }

    private static UnicodeEncoding Utf16(bool bigEndian) => new(bigEndian, byteOrderMark: false, throwOnInvalidBytes: true);

    private Stream OpenBytes()
    {
        content.Position = 0;
        bool packed = content.ReadByte() == 0x1F && content.ReadByte() == 0x8B;
        content.Position = 0;
        return packed ? new GZipStream(content, CompressionMode.Decompress, leaveOpen: true) : content;
    }
}
