namespace Coterie.Formats;

/// <summary>A file of a <see cref="ScratchSpace"/>, which counts its length until it is closed.</summary>
public sealed class ScratchStream : Stream
{
    private readonly Lock _lock = new();
    private readonly FileStream _file;
    private readonly ScratchSpace _space;
    private long _counted;
    private bool _isClosed;

    internal ScratchStream(FileStream file, ScratchSpace space)
    {
        _file = file;
        _space = space;
    }

    public override bool CanRead => _file.CanRead;

    public override bool CanSeek => _file.CanSeek;

    public override bool CanWrite => _file.CanWrite;

    public override long Length => _file.Length;

    public override long Position
    {
        get => _file.Position;
        set => _file.Position = value;
    }

    /// <summary>Leaves the position alone, so several threads may read at once.</summary>
    public int ReadAt(long offset, Span<byte> buffer) => RandomAccess.Read(_file.SafeFileHandle, buffer, offset);

    public override int Read(Span<byte> buffer) => _file.Read(buffer);

    public override int Read(byte[] buffer, int offset, int count) => _file.Read(buffer, offset, count);

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
        _file.ReadAsync(buffer, cancellationToken);

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        CountUpTo(Position + buffer.Length);
        _file.Write(buffer);
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void SetLength(long value)
    {
        CountUpTo(value);
        _file.SetLength(value);
    }

    public override long Seek(long offset, SeekOrigin origin) => _file.Seek(offset, origin);

    public override void Flush() => _file.Flush();

    protected override void Dispose(bool disposing)
    {
        lock (_lock)
        {
            _isClosed = true;
            _file.Dispose();
            _space.GiveBack(_counted);
            _counted = 0;
        }

        base.Dispose(disposing);
    }

    private void CountUpTo(long length)
    {
        // A cancelled import may close its file while a write is under way.
        lock (_lock)
        {
            ObjectDisposedException.ThrowIf(_isClosed, this);
            if (length > _counted)
            {
                _space.Take(length - _counted, length);
                _counted = length;
            }
        }
    }
}
