using PuppeteerSharp;

namespace BuildingControl.EndToEnd.Tests;

/// <summary>One page in headless Chromium. With <c>SCREENSHOTS</c> set to a folder, it keeps pictures there.</summary>
internal sealed class Browser(IBrowser browser, IPage page) : IAsyncDisposable
{
    public IPage Page => page;

    public List<string> Errors { get; } = [];

    public List<string> Requests { get; } = [];

    public static async Task<Browser> StartAsync()
    {
        var isChosen = Environment.GetEnvironmentVariable("BROWSER_TESTS") == "1";
        Assert.SkipUnless(isChosen, "It drives Chromium, which takes minutes in all. Set BROWSER_TESTS=1, as CI does.");

        string[] sandbox = Environment.IsPrivilegedProcess ? ["--no-sandbox"] : [];
        var chromium = await Puppeteer.LaunchAsync(
            new()
            {
                ExecutablePath = Needs.Program("chromium", "chromium-browser", "google-chrome", "chrome.exe"),
                Args =
                [
                    "--disable-gpu",
                    "--disable-quic",
                    "--disable-component-update",
                    "--host-resolver-rules=\"MAP * ~NOTFOUND, EXCLUDE 127.0.0.1\"",
                    .. sandbox,
                ],
                DefaultViewport = new() { Width = 1280, Height = 900 },
                Timeout = 120_000,
            }
        );
        var result = new Browser(chromium, await chromium.NewPageAsync());
        result.Page.DefaultTimeout = 120_000;
        result.Page.Console += (_, e) =>
        {
            if (e.Message.Type == ConsoleType.Error)
                result.Errors.Add(e.Message.Text);
        };
        result.Page.PageError += (_, e) => result.Errors.Add(e.Message);
        result.Page.Request += (_, e) => result.Requests.Add(e.Request.Url);
        return result;
    }

    public Task UntilAsync(string condition) => page.WaitForFunctionAsync($"() => {condition}");

    public Task UntilTextAsync(string selector, string part) =>
        page.WaitForFunctionAsync("(s, part) => document.querySelector(s)?.innerText.includes(part)", selector, part);

    public Task<string> TextAsync(string selector) =>
        page.EvaluateFunctionAsync<string>("s => document.querySelector(s).innerText", selector);

    /// <summary>Waits until the tile of that name, somewhere in an element, shows just that text.</summary>
    public Task UntilTileAsync(string selector, string name, string text) =>
        page.WaitForFunctionAsync(
            "(s, name, text) => [...document.querySelectorAll(`${s} dt`)]"
                + ".some(dt => dt.innerText === name && dt.nextElementSibling.innerText === text)",
            selector,
            name,
            text
        );

    public Task<int> CountVisibleAsync(string selector) =>
        page.EvaluateFunctionAsync<int>(
            "s => [...document.querySelectorAll(s)].filter(e => e.checkVisibility()).length",
            selector
        );

    /// <summary>Moves the page's clock on, without waiting.</summary>
    public Task AdvanceClockAsync(TimeSpan span) =>
        page.EvaluateFunctionAsync(
            "milliseconds => { const now = Date.now; Date.now = () => now() + milliseconds; }",
            span.TotalMilliseconds
        );

    /// <summary>Does something at which the browser asks a question, answers that, and returns its text.</summary>
    public async Task<string> AnswerAsync(Func<Task> act, bool accepts)
    {
        var asked = new TaskCompletionSource<Dialog>(TaskCreationOptions.RunContinuationsAsynchronously);
        void OnDialog(object? sender, DialogEventArgs e) => asked.TrySetResult(e.Dialog);
        page.Dialog += OnDialog;

        // The act may not end before the question is answered.
        var acting = act();
        var dialog = await asked.Task.WaitAsync(TimeSpan.FromMilliseconds(page.DefaultTimeout));
        page.Dialog -= OnDialog;
        await (accepts ? dialog.Accept() : dialog.Dismiss());
        await acting;
        return dialog.Message;
    }

    /// <summary>Gives the keyboard to an element once it shows, and presses a key.</summary>
    public async Task PressAsync(string selector, string key = "Enter")
    {
        await page.WaitForSelectorAsync(selector, new() { Visible = true });
        await page.FocusAsync(selector);
        await page.Keyboard.PressAsync(key);
    }

    /// <summary>Types over what a field holds.</summary>
    public async Task TypeAsync(string selector, string text)
    {
        await page.WaitForSelectorAsync(selector, new() { Visible = true });
        await page.FocusAsync(selector);
        await page.EvaluateExpressionAsync("document.activeElement.select()");
        await page.Keyboard.TypeAsync(text);
    }

    /// <summary>Shows the page narrow and wide, light and dark. It must fit, and so must each card.</summary>
    public async Task AssertFitsAsync(string name)
    {
        foreach (var (width, scheme) in new[] { (320, "light"), (390, "dark"), (1280, "light") })
        {
            await page.EmulateMediaFeaturesAsync([
                new() { MediaFeature = MediaFeature.PrefersColorScheme, Value = scheme },
            ]);
            await page.SetViewportAsync(new() { Width = width, Height = 900 });
            await UntilAsync(
                "document.documentElement.scrollWidth <= innerWidth"
                    + " && [...document.querySelectorAll('section')].every(s => s.scrollWidth <= s.clientWidth)"
                    + " && [...document.querySelectorAll('.uplot')]"
                    + ".every(c => c.clientWidth === c.parentElement.clientWidth)"
            );
            var backgroundRed = await page.EvaluateExpressionAsync<int>(
                "parseInt(getComputedStyle(document.body).backgroundColor.slice(4))"
            );
            Assert.Equal(scheme == "dark", backgroundRed < 128);
            if (Environment.GetEnvironmentVariable("SCREENSHOTS") is { } folder)
                await page.ScreenshotAsync(Path.Combine(folder, $"{name}-{width}.png"), new() { FullPage = true });
        }
    }

    /// <summary>Zooms from everything down to an hour by keyboard alone, and back.</summary>
    public async Task AssertZoomsAsync(int leastDays)
    {
        const string Seconds = "document.querySelector('.time-charts').dataset.seconds";
        await page.FocusAsync(".time-charts");
        await page.Keyboard.TypeAsync("0");
        await UntilAsync($"{Seconds} >= {leastDays * 86400}");
        await page.Keyboard.TypeAsync(new('+', 14));
        await UntilAsync($"{Seconds} == 3600");
        await page.Keyboard.TypeAsync("------");
        await UntilAsync($"{Seconds} == 64 * 3600");
    }

    public ValueTask DisposeAsync() => browser.DisposeAsync();
}
