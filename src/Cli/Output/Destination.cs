using System.Buffers;
using System.IO.Compression;
using System.Text;
using System.Text.Json;
using Coterie.Formats;
using Coterie.Formats.Results;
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
    private long _flushDue;

    public Destination(string format, string? path)
    {
        Format = format;
        _file = path is null ? null : Create(path);
        _stream = _file is null ? OpenStandardOutput()
            : path!.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? new GZipStream(_file.Stream, CompressionLevel.Optimal, leaveOpen: true)
            : _file.Stream;
    }

    public string Format { get; }

    public bool IsTerminal => _file is null && !Console.IsOutputRedirected;

    public IBufferWriter<byte> Buffer => _buffer;

    public void WriteLine(string line = "") => Encoding.UTF8.GetBytes(line + "\n", _buffer);

    /// <summary>Writes a small answer whole.</summary>
    public void Commit(JsonElement value, Action<Destination, JsonElement> writeTable)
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
        (_stream as GZipStream)?.Dispose();
        _file?.Commit();
    }

    public void Dispose()
    {
        (_stream as GZipStream)?.Dispose();
        _file?.Dispose();
    }

    private static AtomicFile Create(string path)
    {
        try
        {
            return Directory.Exists(path) ? throw Usage.Error($"{InputPaths.Quote(path)} is a folder, not a file.") : new(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = error is DirectoryNotFoundException ? "its folder does not exist"
                : error is UnauthorizedAccessException ? "it is not allowed"
                : error.Message;
            throw Usage.Error($"Cannot write {InputPaths.Quote(path)}: {cause.TrimEnd('.')}.");
        }
    }

    // The console's own stream ignores a closed pipe, and a long batch would run on for nobody.
    private static Stream OpenStandardOutput() =>
        !OperatingSystem.IsWindows() && Console.IsOutputRedirected
        && new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0) is { CanSeek: false } pipe
            ? pipe
            : Console.OpenStandardOutput();
}
