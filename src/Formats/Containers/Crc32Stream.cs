using ICSharpCode.SharpZipLib.Checksum;

namespace Coterie.Formats.Containers;

/// <summary>Throws at its end if its bytes do not have the expected checksum. .NET's zip reader does not check it.</summary>
internal sealed class Crc32Stream(Stream inner, uint expected) : ForwardStream
{
    private readonly Crc32 _crc = new();

    public override int Read(byte[] buffer, int offset, int count)
    {
        int read = inner.Read(buffer, offset, count);
        _crc.Update(new ArraySegment<byte>(buffer, offset, read));
        bool isAtEnd = read == 0 && count > 0;
        if (isAtEnd && _crc.Value != expected)
        {
            throw new InvalidDataException("The checksum is wrong.");
        }

        return read;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            inner.Dispose();
        }

        base.Dispose(disposing);
    }
}
