using Amazon.Runtime;
using Amazon.S3;

namespace Coterie.Stores.S3;

internal static class S3Clients
{
    /// <summary>A client with the endpoint, the region and the credentials that the SDK finds in its usual places.</summary>
    /// <param name="endpoint">Takes the place of the endpoint that the variables name.</param>
    public static AmazonS3Client Create(string? endpoint)
    {
        AmazonS3Config config = new()
        {
            // The SDK would not repeat a request whose body breaks off, so S3Bucket does all the repeating.
            MaxErrorRetry = 0,

            // Many compatible stores refuse the newer checksums. Uploads have an MD5, and blocks have their own checksum.
            RequestChecksumCalculation = RequestChecksumCalculation.WHEN_REQUIRED,
            ResponseChecksumValidation = ResponseChecksumValidation.WHEN_REQUIRED,
        };
        string? region = Variable("AWS_REGION") ?? Variable("AWS_DEFAULT_REGION");
        try
        {
            if ((endpoint ?? config.ServiceURL) is { } url)
            {
                // A server of one's own seldom has a host name for each bucket, or a region.
                config.ServiceURL = url;
                config.ForcePathStyle = true;
                config.AuthenticationRegion = region ?? "us-east-1";
            }
            else if (region is not null)
            {
                config.RegionEndpoint = Amazon.RegionEndpoint.GetBySystemName(region);
            }

            return new(config);
        }
        catch (Exception error) when (error is AmazonClientException or AmazonServiceException or ArgumentException or FormatException)
        {
            throw new CoterieException(
                ErrorCodes.InvalidOption, $"--blocks needs AWS_REGION, or a URL in AWS_ENDPOINT_URL, and credentials: {error.Message}");
        }
    }

    private static string? Variable(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;
}
