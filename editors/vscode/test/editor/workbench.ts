import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import type { KeyInput, Page } from 'puppeteer-core';

/** Only so that a broken run ends. */
const TRIES = 200;

/** Runs the assertions until they hold. */
export async function eventually(check: () => Promise<void> | void): Promise<void> {
  for (let tried = 0; ; tried++) {
    try {
      await check();
      return;
    } catch (error) {
      if (tried === TRIES) {
        throw error;
      }
      await setTimeout(100);
    }
  }
}

/** What a user does with VS Code, and what they see. */
export class Workbench {
  constructor(readonly page: Page) {}

  async texts(selector: string): Promise<string[]> {
    const texts = await this.page.$$eval(selector, (all) =>
      all.filter((each) => each.checkVisibility({ visibilityProperty: true })).map((each) => each.textContent),
    );
    return texts.map((text) => text.replaceAll('\u00a0', ' ').replaceAll('\u200b', ''));
  }

  async sees(selector: string, pattern: RegExp): Promise<void> {
    await eventually(async () => assert.match((await this.texts(selector)).join('\n'), pattern));
  }

  async status(pattern: RegExp): Promise<void> {
    await this.sees('.statusbar-item[id="aqlc.aqlc.preview"]', pattern);
  }

  /** The painted boxes from top to bottom, as their widths in characters, grouped by colour. */
  async highlights(expected: number[][]): Promise<void> {
    await eventually(async () => {
      const boxes = await this.page.$$eval('.view-overlays [class*="TextEditorDecorationType"]', (all) =>
        all.map((each) => {
          const { top, left, width } = each.getBoundingClientRect();
          return { top, left, width, colour: getComputedStyle(each).backgroundColor };
        }),
      );
      const unit = await this.page.$eval('.view-line span span', (each) =>
        each.getBoundingClientRect().width / each.textContent.length,
      );
      boxes.sort((a, b) => a.top - b.top || a.left - b.left);
      const widths = [...new Set(boxes.map(({ colour }) => colour))].map((colour) =>
        boxes.filter((box) => box.colour === colour).map(({ width }) => Math.round(width / unit)),
      );
      assert.deepEqual(widths, expected);
    });
  }

  async press(...chords: string[]): Promise<void> {
    for (const chord of chords) {
      const keys = chord.split('+') as KeyInput[];
      for (const key of keys) {
        await this.page.keyboard.down(key);
      }
      for (const key of keys.reverse()) {
        await this.page.keyboard.up(key);
      }
    }
  }

  async type(text: string): Promise<void> {
    await this.page.keyboard.type(text, { delay: 20 });
  }

  async command(title: string): Promise<void> {
    await this.press('F1');
    await this.page.waitForSelector('.quick-input-widget input', { visible: true });
    await this.pick(title);
  }

  async pick(label: string): Promise<void> {
    await this.type(label);
    await eventually(async () => {
      const [focused = ''] = await this.texts('.quick-input-list .focused .label-name');
      assert.ok(focused.includes(label), `${label} is not offered, but ${focused}`);
    });
    await this.press('Enter');
  }

  /** Answers the dialogue that asks for a file. */
  async choose(file: string): Promise<void> {
    await this.sees('.quick-input-list', /\.aql/);
    await this.press('Control+a');
    await this.page.keyboard.sendCharacter(file);
    await this.sees('.quick-input-list .focused', new RegExp(file.replace(/.*\//, '')));
    await this.press('Enter');
  }

  /** Puts the cursor just before the first occurrence of this text in an editor. */
  async clickBefore(text: string): Promise<void> {
    // A hover could cover the text.
    await this.page.mouse.move(0, 0, { steps: 3 });
    await eventually(async () => assert.deepEqual(await this.texts('.monaco-hover'), []));
    await this.page.mouse.click(...(await this.pointOf(text)));
  }

  async hover(text: string): Promise<void> {
    const [x, y] = await this.pointOf(text);
    await this.page.mouse.move(x + 4, y, { steps: 3 });
  }

  private async pointOf(text: string): Promise<[number, number]> {
    const found = await this.page.waitForFunction(
      (wanted) => {
        for (const piece of document.querySelectorAll('.view-line span span')) {
          const index = piece.textContent.replaceAll('\u00a0', ' ').indexOf(wanted);
          if (index >= 0 && piece.firstChild) {
            const range = new Range();
            range.setStart(piece.firstChild, index);
            range.setEnd(piece.firstChild, index + 1);
            const { left, top, height } = range.getBoundingClientRect();
            return [left + 1, top + height / 2];
          }
        }
        return undefined;
      },
      {},
      text,
    );
    return (await found.jsonValue()) as [number, number];
  }
}
