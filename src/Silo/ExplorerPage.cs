using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace Coterie.Silo;

/// <summary>The explorer as one HTML file, whose content security policy lets only its own script and style run.</summary>
public static class ExplorerPage
{
    public const string Missing =
        "This build of Coterie has no explorer and cannot plot, because Node.js was missing when it was built. "
        + "Install Node.js 20 or later and build again.";

    private const string Icon = "data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 24 24'%3E"
        + "%3Ccircle cx='12' cy='6' r='5' fill='%234c6ef5'/%3E%3Ccircle cx='5.5' cy='17.5' r='5' fill='%23f08c2e'/%3E"
        + "%3Ccircle cx='18.5' cy='17.5' r='5' fill='%2320a884'/%3E%3C/svg%3E";

    private static readonly string? Script = Read("explorer.js");
    private static readonly string? Style = Read("explorer.css");

    public static bool IsBuilt => Script is not null;

    /// <summary>For the header of the served page, which may call its own server and nothing else.</summary>
    public static string ServedPolicy => $"{Policy("'self'")}; frame-ancestors 'none'";

    /// <param name="hasKeys">Lets the page ask for a key before its first request.</param>
    public static string Serve(bool hasKeys) => Compose(Policy("'self'"), hasKeys ? """<template id="has-keys"></template>""" : "");

    /// <summary>A page that draws the data in it, and may load nothing.</summary>
    public static string Plot(object data)
    {
        // The default encoder escapes every angle bracket, so no name can end the element.
        string json = JsonSerializer.Serialize(data, JsonSerializerOptions.Web);
        return Compose(Policy("'none'"), $"""<script type="application/json" id="plot">{json}</script>""");
    }

    private static string Compose(string policy, string data) => $"""
        <!doctype html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta http-equiv="Content-Security-Policy" content="{policy}">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>Coterie</title>
        <link rel="icon" href="{Icon}">
        <style>{Style}</style>
        </head>
        <body>
        <noscript>This page needs JavaScript.</noscript>
        <div id="root"></div>
        {data}
        <script>{Script}</script>
        </body>
        </html>

        """;

    private static string Policy(string connect) =>
        $"default-src 'none'; script-src {Hash(Script)}; style-src {Hash(Style)}; img-src data:; "
        + $"connect-src {connect}; base-uri 'none'; form-action 'none'";

    private static string Hash(string? text) =>
        $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(text ?? "")))}'";

    private static string? Read(string name)
    {
        using Stream? resource = typeof(ExplorerPage).Assembly.GetManifestResourceStream(name);

        // A browser hashes the text with its line ends made alike.
        return resource is null ? null : new StreamReader(resource).ReadToEnd().Replace("\r\n", "\n", StringComparison.Ordinal);
    }
}
