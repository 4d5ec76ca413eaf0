using System.Text;
using Coterie.Contracts.Storage;

namespace Coterie.Formats;

/// <summary>A file that a user handed over, and the notes made while reading it. Readers may pass over it several times.</summary>
public abstract class InputFile(string? name, InputLimits limits, CancellationToken cancellation) : IDisposable
{
    /// <summary>The most memory for each byte of a line: the buffer, where its cells lie, and their text.</summary>
    public const int BytesPerByteOfLine = 24;

    // A format that numbers its vertices may declare more than it mentions. These bound how much memory a short file can ask for.
    private const long FreelyDeclared = 1 << 22;
    private const long DeclaredPerEntry = 16;

    private readonly List<string> _notes = [];
    private readonly string _title = name is null ? "the file" : SafeText.Shorten(name, 120);
    private long _keptBriefly;

    public InputLimits Limits { get; } = limits;

    /// <summary>What was guessed, skipped or changed.</summary>
    public IReadOnlyList<string> Notes => _notes;

    /// <summary>Told now and then how much of the file the present pass has read, from 0 to 1.</summary>
    public Action<double>? Progress { get; init; }

    /// <summary>Told of memory before a reader uses it. It may wait, or refuse by throwing.</summary>
    public Action<long>? Reserve { get; init; }

    /// <summary>Whether memory was refused, so that a failure is not the file's fault.</summary>
    public bool WasRefused { get; private set; }

    /// <summary>Where a workbook or an archive inside another is unpacked.</summary>
    public ScratchSpace Scratch { get; init; } = new();

    /// <summary>That of the innermost file, in lower case and without the dot. Known once the file has been opened.</summary>
    public abstract string Extension { get; }

    /// <summary>The name of the binary format, such as Parquet, whose cells the file holds. Known once it has been opened.</summary>
    public abstract string? TableFormat { get; }

    /// <summary>Whether the file is a binary table, which readers see as cells with tabs between them.</summary>
    public bool IsTable => TableFormat is not null;

    /// <summary>Whether the first row is certain to be the names of the columns.</summary>
    public abstract bool HasHeader { get; }

    /// <summary>Whether a table of vertices is wanted of a workbook, and not one of edges. Set before it is opened.</summary>
    public bool ListsVertices { get; set; }

    /// <summary>The name of the format in which the file is read as a graph, once that has been chosen.</summary>
    public string? Format { get; internal set; }

    /// <summary>The columns of a table of edges, once their roles have been chosen. Empty for other formats.</summary>
    public IReadOnlyList<ColumnUse> Columns { get; internal set; } = [];

    /// <summary>In a preview of a table of edges, the cells of its first rows, whatever becomes of them.</summary>
    public IReadOnlyList<string[]> FirstRows { get; internal set; } = [];

    /// <summary>How a table of edges was read, once it has been. Null for other formats.</summary>
    public TableReading? Table { get; internal set; }

    /// <summary>The names of the two sides of a graph that was read as two-mode. A vertex's name is <c>SIDE:name</c>.</summary>
    public string[]? Sides { get; internal set; }

    /// <summary>Says which columns of a file that stores them apart are to be decoded. Null for all. Set before it is opened.</summary>
    internal ColumnChooser? ChooseColumns { get; set; }

    /// <summary>Whether some columns were not decoded, so that their empty cells mean nothing. Known once it has been opened.</summary>
    internal bool HasUndecodedColumns { get; set; }

    /// <summary>Whether a workbook's times are to keep their fractions of a second. Set before it is opened.</summary>
    internal bool NeedsExactTimes { get; set; }

    /// <summary>The size of a file that is not packed, or else null. Known once it has been opened.</summary>
    protected virtual long? PlainLength => null;

    /// <summary>How far the present pass has come, from 0 to 1.</summary>
    protected abstract double ShareRead { get; }

    public abstract void Dispose();

    /// <summary>Counts memory that is needed until the file has been read.</summary>
    public void Keep(long bytes)
    {
        try
        {
            Reserve?.Invoke(bytes);
        }
        catch
        {
            WasRefused = true;
            throw;
        }
    }

    /// <summary>Counts a text that is kept as a string, with its entry in a list or a dictionary.</summary>
    public void Keep(string? text) => Keep(SizeOf(text));

    /// <summary>Counts memory for one line, item or group of rows at a time. Only the largest matters.</summary>
    public void KeepBriefly(long bytes)
    {
        if (bytes > _keptBriefly)
        {
            Keep(bytes - _keptBriefly);
            _keptBriefly = bytes;
        }
    }

    /// <summary>The memory of a string, and of its entry in a dictionary that has just doubled.</summary>
    public static long SizeOf(string? text) => text is null ? 0 : 128 + (sizeof(char) * (long)text.Length);

    public void Note(string note)
    {
        if (!_notes.Contains(note))
        {
            _notes.Add(note);
        }
    }

    public InputException Error(string cause, bool overLimit = false) => new($"Cannot read {_title}: {cause}.", overLimit);

    public InputException ErrorAt(long line, string cause, bool overLimit = false) =>
        new($"Cannot read line {line} of {_title}: {cause}.", overLimit);

    public InputException TooLargeUnpacked() =>
        Error($"it unpacks to more than the limit --max-unpacked of {Limits.UnpackedBytes} bytes", overLimit: true);

    /// <param name="source">Where the weights come from, or null if there are none.</param>
    /// <param name="firstMissing">The line of the first edge without one, if it is known.</param>
    public void NoteWeights(string? source, long missing, long? firstMissing = null)
    {
        if (source is null)
        {
            return;
        }

        Note($"Weights come from {source}; --unweighted ignores them.");
        NoteMissingWeights(missing, firstMissing);
    }

    /// <param name="firstMissing">The line of the first edge without a weight, if it is known.</param>
    public void NoteMissingWeights(long missing, long? firstMissing)
    {
        if (missing > 0)
        {
            string where = firstMissing is null ? "" : $", first on line {firstMissing}";
            Note($"Gave a weight of 1 to {SafeText.Count(missing, "edge")} without one{where}.");
        }
    }

    public void CheckNesting(int depth, long line)
    {
        if (depth > Limits.Nesting)
        {
            throw ErrorAt(line, $"it nests deeper than the limit --max-nesting of {Limits.Nesting}", overLimit: true);
        }
    }

    public void CheckDeclared(long vertices, long entries)
    {
        long most = FreelyDeclared + (DeclaredPerEntry * entries);
        if (vertices > most)
        {
            throw Error($"it declares {vertices} vertices, but has entries for at most {most}", overLimit: true);
        }
    }

    public void ReportProgress()
    {
        cancellation.ThrowIfCancellationRequested();
        Progress?.Invoke(ShareRead);
    }

    /// <summary>Starts a pass over the unpacked bytes.</summary>
    public abstract CheckedStream OpenBytes();

    /// <summary>Starts a pass after any byte-order mark, with wide encodings turned into UTF-8.</summary>
    public Stream OpenText()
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
        if (wide is null)
        {
            return bytes;
        }

        return new CheckedStream(Encoding.CreateTranscodingStream(bytes, wide, Encoding.UTF8), this, "UTF-16 or UTF-32");
    }

    /// <summary>The usual length, or less if that still holds the whole text with room to spare. The file must have been opened.</summary>
    /// <remarks>A server reads hundreds of tiny files a second. UTF-16 grows by at most half when it becomes UTF-8.</remarks>
    internal int BufferLength(int usual) => (int)Math.Min(usual, (2 * PlainLength) + 1 ?? usual);

    private byte[] ReadHead(int length)
    {
        using CheckedStream bytes = OpenBytes();
        return bytes.ReadUpTo(length);
    }

    private static UnicodeEncoding Utf16(bool bigEndian) => new(bigEndian, byteOrderMark: false, throwOnInvalidBytes: true);
}
