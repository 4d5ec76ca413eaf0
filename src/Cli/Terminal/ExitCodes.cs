using Coterie.Formats;

namespace Coterie.Cli.Terminal;

internal static class ExitCodes
{
    public const int Success = 0;
    public const int Failure = 1;
    public const int BadInput = 2;
    public const int Interrupted = 130;

    public static int For(Exception error) => error is InputException or CoterieException
    {
        Code: ErrorCodes.InvalidRequest or ErrorCodes.InvalidOption or ErrorCodes.InvalidFile or ErrorCodes.LimitExceeded
            or ErrorCodes.UnknownVertex or ErrorCodes.UnknownGraph or ErrorCodes.UnknownVersion or ErrorCodes.UnknownJob
            or ErrorCodes.QuotaExceeded,
    } ? BadInput : Failure;
}
