using Microsoft.Playwright;

namespace TaskQuant.Hil.Tests;

internal static class Browser
{
    public static Task<IBrowser> Launch(IPlaywright driver, string chromium) => driver.Chromium.LaunchAsync(new()
    {
        ExecutablePath = chromium,
        Args =
        [
            "--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update",
            "--disable-sync",
        ],
        Timeout = 120_000,
    });

    /// <summary>Neither the page nor any table or plot in it needs scrolling sideways.</summary>
    public static async Task AssertNothingIsCutOff(IPage page) => Assert.Empty(await page.EvaluateAsync<string[]>("""
        [...document.querySelectorAll("html, div, figure")]
            .filter(part => part.scrollWidth > part.clientWidth).map(part => part.textContent.slice(0, 80))
        """));
}
