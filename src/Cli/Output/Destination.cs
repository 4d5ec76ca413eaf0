using System.Buffers;
using System.Diagnostics.CodeAnalysis;
using System.IO.Compression;
using System.Text;
using Coterie.Cli.Input;
using Coterie.Cli.Terminal;
using Coterie.Formats;
using Microsoft.Win32.SafeHandles;

namespace Coterie.Cli.Output;

/// <summary>Whoever read standard output, such as <c>head</c>, has seen enough.</summary>
internal sealed class ReaderGoneException : Exception;

/// <summary>Where results go: standard output, or a file that appears only on <see cref="Commit()"/>.</summary>
internal sealed class Destination : IDisposable
{
    private const int BrokenPipe = 32;
    private const int FlushBytes = 64 << 10;
    private const long FlushMilliseconds = 100;

    private readonly ArrayBufferWriter<byte> _buffer = new();
    private readonly AtomicFile? _file;
    private readonly Stream _stream;
    private readonly bool _isCompressed;
    private long _flushDue;

    public Destination(string format, Stream stream)
    {
        Format = format;
        _stream = stream;
    }

    public Destination(string format, string? path)
    {
        Format = format;
        if (path is null)
        {
            _stream = OpenStandardOutput();
            return;
        }

        _file = Create(path);
        _isCompressed = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);
        _stream = _isCompressed ? Compress(_file.Stream) : _file.Stream;
    }

    public string Format { get; }

    /// <summary>See <see cref="ExportOptions.Verbatim"/>.</summary>
    public bool Verbatim { get; init; }

    public ExportOptions ForExport => new() { Format = Format, Verbatim = Verbatim };

    public bool IsTerminal => _file is null && !Console.IsOutputRedirected;

    public IBufferWriter<byte> Buffer => _buffer;

    public void WriteLine(string line = "") => Encoding.UTF8.GetBytes(line + "\n", _buffer);

    /// <summary>Writes a small answer whole.</summary>
    public void Commit<T>(T value, Action<Destination, T> writeTable)
        where T : notnull
    {
        if (Format == "table")
        {
            writeTable(this, value);
        }
        else
        {
            RecordWriter.Write(Format, value, _buffer);
        }

        Commit();
    }

    public void FlushIfDue()
    {
        if (_buffer.WrittenCount >= FlushBytes || Environment.TickCount64 >= _flushDue)
        {
            Flush();
        }
    }

    public void Flush()
    {
        try
        {
            _stream.Write(_buffer.WrittenSpan);
        }
        catch (IOException error) when (error.HResult == BrokenPipe)
        {
            throw new ReaderGoneException();
        }

        _buffer.ResetWrittenCount();
        _flushDue = Environment.TickCount64 + FlushMilliseconds;
    }

    public void Commit()
    {
        Flush();
        EndCompression();
        _file?.Commit();
    }

    public void Dispose()
    {
        EndCompression();
        _file?.Dispose();
    }

    [SuppressMessage("Performance", "CA1859", Justification = "A caller that names GZipStream always loads its assembly.")]
    private static Stream Compress(Stream file) => new GZipStream(file, CompressionLevel.Optimal, leaveOpen: true);

    private static AtomicFile Create(string path)
    {
        try
        {
            return Directory.Exists(path) ? throw Usage.Error($"{InputPaths.Quote(path)} is a folder, not a file.") : new(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = error switch
            {
                DirectoryNotFoundException => "its folder does not exist",
                UnauthorizedAccessException => "it is not allowed",
                _ => error.Message,
            };
            throw Usage.Error($"Cannot write {InputPaths.Quote(path)}: {cause.TrimEnd('.')}.");
        }
    }

    // The console's own stream ignores a closed pipe, and a long batch would run on for nobody.
    private static Stream OpenStandardOutput() =>
        !OperatingSystem.IsWindows() && Console.IsOutputRedirected
        && new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0) is { CanSeek: false } pipe
            ? pipe
            : Console.OpenStandardOutput();

    private void EndCompression()
    {
        if (_isCompressed)
        {
            _stream.Dispose();
        }
    }
}
