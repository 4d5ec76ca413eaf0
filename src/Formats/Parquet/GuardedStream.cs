using System.Runtime.CompilerServices;

namespace Coterie.Formats.Parquet;

/// <summary>
/// Stops the library's parser in a damaged file. That takes the end of the file for more data and goes on for ever,
/// and it follows nested lists until the stack overflows.
/// </summary>
internal sealed class GuardedStream(Stream inner) : ForwardStream
{
    private readonly long _end = inner.Length;

    public override bool CanSeek => true;

    public override long Length => _end;

    public override long Position { get => inner.Position; set => inner.Position = value; }

    public override long Seek(long offset, SeekOrigin origin) => inner.Seek(offset, origin);

    public override int ReadByte()
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return Position < _end ? inner.ReadByte() : throw new EndOfStreamException();
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer) =>
        Position < _end || buffer.IsEmpty ? inner.Read(buffer) : throw new EndOfStreamException();

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) => new(Read(buffer.Span));

    public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        Task.FromResult(Read(buffer, offset, count));
}
