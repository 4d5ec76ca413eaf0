namespace Coterie.Formats;

/// <summary>One layer of a file. It enforces the limit on unpacked size, reports progress, and explains what its decoder throws.</summary>
/// <param name="kind">The decoder's name for messages. Null for the file's own bytes, which this stream does not close.</param>
public sealed class CheckedStream(Stream inner, InputFile file, string? kind) : ForwardStream
{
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
        catch (Exception error) when (kind is not null && InputException.IsFromDecoder(error))
        {
            throw file.Error($"its {kind} data is damaged or cut short");
        }

        BytesRead += read;
        return BytesRead <= file.Limits.UnpackedBytes ? read : throw file.TooLargeUnpacked();
    }

    /// <summary>The next bytes, which are fewer only at the end of the stream.</summary>
    public byte[] ReadUpTo(int length)
    {
        byte[] bytes = new byte[length];
        int read = ReadAtLeast(bytes, length, throwOnEndOfStream: false);
        return bytes[..read];
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing && kind is not null)
        {
            inner.Dispose();
        }

        base.Dispose(disposing);
    }
}
