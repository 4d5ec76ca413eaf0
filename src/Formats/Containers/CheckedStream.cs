using ICSharpCode.SharpZipLib.Checksum;

namespace Coterie.Formats.Containers;

/// <summary>One layer of a file: it enforces the limit on unpacked size, reports progress, and explains whatever its decoder throws.</summary>
/// <param name="kind">The decoder's name for messages. Null for the file's own bytes, which this stream does not close.</param>
internal sealed class CheckedStream(Stream inner, InputFile file, string? kind, uint? checksum = null) : ForwardStream
{
    private readonly Crc32 _crc = new();

    public long BytesRead { get; private set; }

    /// <summary>Called before each read, for a reader whose library would buffer an endless token.</summary>
    public Action? BeforeRead { get; set; }

    public override int Read(byte[] buffer, int offset, int count)
    {
        BeforeRead?.Invoke();
        file.ReportProgress();
        int read;
        try
        {
            read = inner.Read(buffer, offset, count);
        }
        catch (Exception error) when (kind is not null && error is not (InputException or OperationCanceledException or OutOfMemoryException))
        {
            throw Damaged();
        }

        if (checksum is not null)
        {
            _crc.Update(new ArraySegment<byte>(buffer, offset, read));
        }

        return (BytesRead += read) > file.Limits.UnpackedBytes ? throw file.TooLargeUnpacked()
            : read == 0 && count > 0 && checksum is not null && checksum != _crc.Value ? throw Damaged()
            : read;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing && kind is not null)
        {
            inner.Dispose();
        }

        base.Dispose(disposing);
    }

    private InputException Damaged() => file.Error($"its {kind} data is damaged or cut short");
}
