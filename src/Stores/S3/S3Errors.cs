using System.Net;
using Amazon.Runtime;
using Coterie.Engine.Storage;

namespace Coterie.Stores.S3;

/// <summary>What the failures of the AWS SDK mean.</summary>
internal static class S3Errors
{
    /// <summary>Amazon's own S3 is never full. These are the answers of MinIO, Ceph and their kin.</summary>
    public static bool IsFull(Exception error) => error is AmazonServiceException refusal
        && (refusal.StatusCode == HttpStatusCode.InsufficientStorage
            || refusal.ErrorCode?.EndsWith("QuotaExceeded", StringComparison.Ordinal) == true);

    public static bool MayPass(Exception error) => !IsFull(error) && error is not AmazonServiceException
    {
        StatusCode: HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden or HttpStatusCode.NotFound or HttpStatusCode.MovedPermanently,
    };

    /// <summary>The error for callers, in words that repeat nothing of the settings.</summary>
    public static CoterieException Explain(Exception error) => IsFull(error)
        ? IBoundedStore.Full("the S3 server has no room")
        : Unavailable(CauseOf(error));

    public static CoterieException Unavailable(string cause) => new(ErrorCodes.Unavailable, $"The S3 store cannot be used: {cause}.");

    private static string CauseOf(Exception error) => error switch
    {
        OperationCanceledException or TimeoutException => "it does not answer in time",
        AmazonServiceException { ErrorCode: "NoSuchBucket" } => "there is no such bucket",
        AmazonServiceException { ErrorCode: "PermanentRedirect" or "AuthorizationHeaderMalformed" } =>
            "the bucket is in another region than AWS_REGION",
        AmazonServiceException { StatusCode: HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden } =>
            "it refuses the credentials, or they may not list, get, put and delete objects there",
        AmazonServiceException { StatusCode: >= HttpStatusCode.MultipleChoices } refusal =>
            $"it answers with status {(int)refusal.StatusCode}",
        HttpRequestException { HttpRequestError: HttpRequestError.SecureConnectionError } =>
            "the TLS handshake failed. SSL_CERT_FILE can name a private authority",
        HttpRequestException { HttpRequestError: HttpRequestError.ConnectionError or HttpRequestError.NameResolutionError } =>
            "nothing answers at its endpoint",
        HttpRequestException or IOException => "the connection to it broke",
        AmazonClientException or AmazonServiceException { StatusCode: 0 } =>
            "no credentials were found, as in AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY",
        _ => "its answer cannot be understood",
    };
}
