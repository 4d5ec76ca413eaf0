using ICSharpCode.SharpZipLib.BZip2;

namespace Coterie.Formats.Containers;

/// <summary>Parallel compressors write several bzip2 streams end to end, and the library stops after the first.</summary>
internal sealed class JoinedBZip2Stream(Stream packed) : ForwardStream
{
    private readonly PeekableStream _packed = new(new BufferedStream(packed));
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

    /// <summary>Throws at its end, which the library would otherwise take for more data.</summary>
    private sealed class PeekableStream(Stream inner) : ForwardStream
    {
        private int _next = -1;

        public bool HasMore()
        {
            if (_next < 0)
            {
                _next = inner.ReadByte();
            }

            return _next >= 0;
        }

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
