namespace Coterie.Formats.Containers;

/// <summary>
/// One pass over a stream from its start. It keeps its own position, since a reader that meets a doubtful cell looks through
/// the whole column in a second pass, and then goes on with the first.
/// </summary>
internal sealed class PassStream(Stream seekable) : ForwardStream
{
    private long _position;

    public override int Read(byte[] buffer, int offset, int count)
    {
        seekable.Position = _position;
        int read = seekable.Read(buffer, offset, count);
        _position += read;
        return read;
    }
}
