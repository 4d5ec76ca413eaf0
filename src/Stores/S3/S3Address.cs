using System.Text.RegularExpressions;

namespace Coterie.Stores.S3;

/// <summary>A folder in a bucket.</summary>
/// <param name="Prefix">Empty, or ends with a slash.</param>
public sealed partial record S3Address(string Bucket, string Prefix)
{
    public static S3Address Parse(string text)
    {
        Match url = Url().Match(text);
        string[] folders = url.Groups["prefix"].Value.Split('/', StringSplitOptions.RemoveEmptyEntries);
        if (!url.Success || folders.Any(folder => folder is "." or ".."))
        {
            // The text may hold credentials, so the message does not repeat it.
            throw new CoterieException(
                ErrorCodes.InvalidOption,
                "--blocks must be s3://BUCKET/PREFIX, in letters, digits and the signs . _ - and /. " +
                "The endpoint and the credentials go in the AWS_… variables.");
        }

        return new(url.Groups["bucket"].Value, string.Concat(folders.Select(folder => folder + "/")));
    }

    public override string ToString() => $"s3://{Bucket}/{Prefix}".TrimEnd('/');

    [GeneratedRegex(@"^s3://(?<bucket>[A-Za-z0-9][A-Za-z0-9._-]{2,254})(?<prefix>/[A-Za-z0-9._/-]{0,800})?\z")]
    private static partial Regex Url();
}
