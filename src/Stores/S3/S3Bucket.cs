using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Net;
using System.Security.Cryptography;
using Amazon.S3;
using Amazon.S3.Model;
using Coterie.Engine.Telemetry;
using Microsoft.Extensions.Logging;

namespace Coterie.Stores.S3;

/// <summary>The objects under one address. A request that fails is repeated a few times, and then ends as <c>unavailable</c>.</summary>
/// <param name="endpoint">Null for the one that the AWS_… variables name.</param>
public sealed class S3Bucket(S3Address address, ILogger logger, Meter? meter = null, string? endpoint = null) : IDisposable
{
    private const int MostAttempts = 4;
    private const int RequestsAtOnce = 64;
    private const double SlowestBytesPerSecond = 1 << 20;

    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(50);

    private readonly AmazonS3Client _client = S3Clients.Create(endpoint);
    private readonly SemaphoreSlim _slots = new(RequestsAtOnce);
    private readonly Histogram<double>? _times = meter?.CreateHistogram<double>(
        "coterie.s3.request.duration",
        "s",
        "The time of each attempt at a request to the S3 store.",
        tags: null,
        new() { HistogramBucketBoundaries = [0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10] });

    private bool _lacksConditionalWrites;
    private long _lastLoggedSecond;

    public S3Address Address => address;

    /// <summary>Is called when the server has refused an object for lack of room.</summary>
    public Func<Task> WhenFull { get; init; } = () => Task.CompletedTask;

    /// <summary>What an attempt may take beside the time for its bytes. A whole call must end within Orleans's 30 s.</summary>
    internal TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>Stores an object. Returns false if there is one of that name already, unless that is to be replaced.</summary>
    public Task<bool> PutAsync(string key, ArraySegment<byte> bytes, bool replace = false)
    {
#pragma warning disable CA5351 // S3 asks for MD5, as a guard against accidents.
        string digest = Convert.ToBase64String(MD5.HashData(bytes));
#pragma warning restore CA5351
        return RunAsync("put", key, bytes.Count, async cancellation =>
        {
            bool isConditional = !replace && !_lacksConditionalWrites;
            PutObjectRequest upload = new()
            {
                BucketName = address.Bucket,
                Key = address.Prefix + key,
                InputStream = new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count, writable: false),
                ContentType = "application/octet-stream",
                UseChunkEncoding = false,
                MD5Digest = digest,
                IfNoneMatch = isConditional ? "*" : null,
            };
            try
            {
                await _client.PutObjectAsync(upload, cancellation);
                return true;
            }
            catch (AmazonS3Exception refusal) when (refusal.StatusCode == HttpStatusCode.PreconditionFailed)
            {
                return false;
            }
            catch (AmazonS3Exception refusal) when (refusal.StatusCode == HttpStatusCode.NotImplemented)
            {
                _lacksConditionalWrites |= isConditional;
                throw;
            }
        });
    }

    /// <summary>What the reader makes of a range of an object, or null if there is no such object.</summary>
    /// <param name="length">The range may reach past the object's end.</param>
    public Task<T?> GetAsync<T>(string key, long start, long length, Func<Stream, CancellationToken, Task<T>> read)
        where T : class => RunAsync<T?>("get", key, length, async cancellation =>
    {
        GetObjectRequest request =
            new() { BucketName = address.Bucket, Key = address.Prefix + key, ByteRange = new(start, start + length - 1) };
        try
        {
            using GetObjectResponse response = await _client.GetObjectAsync(request, cancellation);
            return await read(response.ResponseStream, cancellation);
        }
        catch (AmazonS3Exception refusal) when (refusal.ErrorCode == "NoSuchKey")
        {
            return null;
        }
        catch (AmazonS3Exception refusal) when (refusal.StatusCode == HttpStatusCode.RequestedRangeNotSatisfiable)
        {
            // The object ends before the range begins, and it is for the reader to say what that means.
            return await read(Stream.Null, cancellation);
        }
    });

    /// <summary>The objects whose keys start so.</summary>
    public async IAsyncEnumerable<(string Key, long Bytes)> ListAsync(string prefix)
    {
        ListObjectsV2Request request = new() { BucketName = address.Bucket, Prefix = address.Prefix + prefix };
        do
        {
            ListObjectsV2Response page =
                await RunAsync("list", prefix, 0, cancellation => _client.ListObjectsV2Async(request, cancellation));
            foreach (S3Object found in page.S3Objects ?? [])
            {
                yield return (found.Key[address.Prefix.Length..], found.Size ?? 0);
            }

            request.ContinuationToken = page.IsTruncated == true ? page.NextContinuationToken : null;
        }
        while (request.ContinuationToken is not null);
    }

    /// <summary>Deletes the object if it is there.</summary>
    public Task DeleteAsync(string key) => RunAsync("delete", key, 0, async cancellation =>
    {
        try
        {
            return await _client.DeleteObjectAsync(address.Bucket, address.Prefix + key, cancellation);
        }
        catch (AmazonS3Exception refusal) when (refusal.ErrorCode == "NoSuchKey")
        {
            return null;
        }
    });

    public void Dispose()
    {
        _client.Dispose();
        _slots.Dispose();
    }

    private async Task<T> RunAsync<T>(string operation, string key, long bytes, Func<CancellationToken, Task<T>> request)
    {
        long start = Stopwatch.GetTimestamp();
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                return await AttemptAsync(operation, bytes, request);
            }
            catch (Exception error) when (error is not (CoterieException or OutOfMemoryException))
            {
                bool hasTime = Stopwatch.GetElapsedTime(start) < 1.5 * Patience;
                if (attempt == MostAttempts || !hasTime || !S3Errors.MayPass(error))
                {
                    await ReportAsync(key, error);
                    throw S3Errors.Explain(error);
                }
            }

            // By chance, so that silos which a busy server has turned away do not all come back at once.
            await Task.Delay(FirstPause * (1 << attempt) * Random.Shared.NextDouble());
        }
    }

    private async Task<T> AttemptAsync<T>(string operation, long bytes, Func<CancellationToken, Task<T>> request)
    {
        if (!await _slots.WaitAsync(2 * Patience))
        {
            throw new TimeoutException("Too many requests are under way.");
        }

        long start = Stopwatch.GetTimestamp();
        string outcome = "failed";
        try
        {
            using CancellationTokenSource limit = new(Patience + TimeSpan.FromSeconds(bytes / SlowestBytesPerSecond));
            T answer = await request(limit.Token).WaitAsync(limit.Token);
            outcome = "ok";
            return answer;
        }
        finally
        {
            _slots.Release();
            _times?.Record(Stopwatch.GetElapsedTime(start).TotalSeconds, new("operation", operation), new("outcome", outcome));
        }
    }

    private async Task ReportAsync(string key, Exception error)
    {
        // When the server goes away every request fails, and one line a second says enough.
        long second = Environment.TickCount64 / 1000;
        if (Interlocked.Exchange(ref _lastLoggedSecond, second) != second)
        {
            string url = $"{address}/{key}";
            logger.StoreFailed(url, error is OperationCanceledException ? "It has not answered in time." : error.Message);
        }

        if (S3Errors.IsFull(error))
        {
            await WhenFull().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
