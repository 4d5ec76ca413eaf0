using System.Net;
using System.Runtime.ExceptionServices;

namespace Coterie.Client.Http;

/// <summary>The rest of a stream as a request's body. The stream stays open.</summary>
internal sealed class UploadContent(Stream file, IProgress<ImportProgress>? progress) : HttpContent
{
    private const int PieceBytes = 256 << 10;

    private readonly long? _length = file.CanSeek ? file.Length - file.Position : null;

    /// <summary>Why the stream could not be read. <see cref="HttpClient"/> would report that as a broken connection.</summary>
    public ExceptionDispatchInfo? ReadFailure { get; private set; }

    protected override Task SerializeToStreamAsync(Stream stream, TransportContext? context) =>
        SerializeToStreamAsync(stream, context, CancellationToken.None);

    protected override async Task SerializeToStreamAsync(Stream stream, TransportContext? context, CancellationToken cancellationToken)
    {
        byte[] piece = new byte[PieceBytes];
        long sent = 0;
        while (true)
        {
            int read = await ReadAsync(piece, cancellationToken);
            if (read == 0)
            {
                return;
            }

            await stream.WriteAsync(piece.AsMemory(0, read), cancellationToken);
            sent += read;
            progress?.Report(new("uploading", _length > 0 ? (double)sent / _length.Value : 0));
        }
    }

    /// <summary>Some special files have content although their length is 0.</summary>
    protected override bool TryComputeLength(out long length)
    {
        length = _length ?? 0;
        return length > 0;
    }

    private async Task<int> ReadAsync(byte[] piece, CancellationToken cancellation)
    {
        try
        {
            // A read of standard input cannot be cancelled, only left behind.
            return await file.ReadAsync(piece, cancellation).AsTask().WaitAsync(cancellation);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            ReadFailure = ExceptionDispatchInfo.Capture(error);
            throw;
        }
    }
}
