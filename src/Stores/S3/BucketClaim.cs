using System.Text;
using Coterie.Engine.Storage;

namespace Coterie.Stores.S3;

/// <summary>
/// A small object beside the blocks, with the address at which they were first kept. It goes along with a copy, so it tells
/// a store's own blocks from a wrong bucket, prefix or endpoint.
/// </summary>
public static class BucketClaim
{
    private const string Key = "coterie-store";
    private const int MostBytes = 2048;

    public static Task WriteAsync(S3Bucket bucket) =>
        bucket.PutAsync(Key, Envelope.Seal(Key, Encoding.UTF8.GetBytes(bucket.Address.ToString())).ToArray(), replace: true);

    /// <summary>Null if there is none. A damaged one is taken for a fault of the server, since it is so small and never changes.</summary>
    public static async Task<string?> ReadAsync(S3Bucket bucket)
    {
        try
        {
            return await bucket.GetAsync(Key, 0, MostBytes, async (stream, cancellation) =>
            {
                byte[] bytes = new byte[MostBytes];
                int length = await stream.ReadAtLeastAsync(bytes, MostBytes, throwOnEndOfStream: false, cancellation);
                return Encoding.UTF8.GetString(Envelope.Open(Key, bytes.AsMemory(0, length)).Span);
            });
        }
        catch (CoterieException error) when (error.Code == ErrorCodes.DamagedData)
        {
            throw S3Errors.Unavailable("it returns damaged bytes");
        }
    }

    /// <summary>Refuses a bucket that does not have the blocks which were first kept at that address.</summary>
    public static async Task DemandAsync(S3Bucket bucket, string origin)
    {
        if (await ReadAsync(bucket) == origin)
        {
            return;
        }

        string problem = bucket.Address.ToString() == origin
            ? "the server at this endpoint does not have them. Check AWS_ENDPOINT_URL, or restore the bucket"
            : $"{bucket.Address} is neither that nor a copy of it. Check --blocks";
        throw new CoterieException(ErrorCodes.InvalidOption, $"This store keeps its blocks in {origin}, and {problem}.");
    }

    public static async Task<bool> HasBlocksAsync(S3Bucket bucket) => await bucket.ListAsync(ShardObject.Folder).AnyAsync();

    public static CoterieException Taken(S3Address address) => new(
        ErrorCodes.InvalidOption,
        $"{address} holds blocks that this Redis knows nothing of. " +
        "Restore the Redis that they belong to, or give --blocks an empty prefix.");
}
