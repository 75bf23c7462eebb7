// The services that apps call every day. Each gives a plausible answer soon, or is cancelled as by
// a user, so that the app's callback runs and is then let go.
import { createHash } from 'node:crypto';
import { SCREEN } from '../platforms';
import { Module } from '../proxy/module';
import { type Blob, blobOf, bytesOf } from '../storage/blob';
import { isObject } from '../types';

const SUCCESS = { success: true, code: 0 };
const CANCELLED = { success: false, code: 1, error: 'The user cancelled.' };

const POSITION = { latitude: 51.4779, longitude: -0.0015 };

const PLACE = {
  ...POSITION,
  address: 'Blackheath Avenue, London, SE10 8XJ, United Kingdom',
  street: 'Blackheath Avenue',
  street1: '',
  city: 'London',
  state: 'England',
  region1: '',
  region2: '',
  postalCode: 'SE10 8XJ',
  country: 'United Kingdom',
  countryCode: 'GB',
};

export class Geolocation extends Module {
  protected override readonly stateForTests = ['locationServicesEnabled', 'hasCompass'];
  $locationServicesEnabled = true;
  $hasCompass = true;

  $getCurrentPosition(callback: unknown): Promise<unknown> {
    const timestamp = this.device.clock.now;
    const coords = { ...POSITION, altitude: 0, accuracy: 5, heading: 0, speed: 0, timestamp };
    return this.answer(callback, { ...SUCCESS, coords });
  }

  $getCurrentHeading(callback: unknown): Promise<unknown> {
    const timestamp = this.device.clock.now;
    const heading = { magneticHeading: 0, trueHeading: 0, accuracy: 5, timestamp };
    return this.answer(callback, { ...SUCCESS, heading });
  }

  $forwardGeocoder(address: unknown, callback: unknown): Promise<unknown> {
    return this.answer(callback, { ...SUCCESS, ...PLACE, accuracy: 1 });
  }

  $reverseGeocoder(latitude: unknown, longitude: unknown, callback: unknown): Promise<unknown> {
    const place = { ...PLACE, latitude: Number(latitude), longitude: Number(longitude) };
    return this.answer(callback, { ...SUCCESS, places: [place] });
  }
}

/** A module that shows one of the system's pickers. */
class Picking extends Module {
  protected cancel(method: string, options: unknown): void {
    this.noteStandIn(method);
    // A camera with the app's own overlay stays until the app hides it.
    if (isObject(options) && !options.overlay) this.answer(options.cancel, CANCELLED);
  }
}

export class Media extends Picking {
  $showCamera(options: unknown): void {
    this.cancel('showCamera', options);
  }

  $openPhotoGallery(options: unknown): void {
    this.cancel('openPhotoGallery', options);
  }

  $openMusicLibrary(options: unknown): void {
    this.cancel('openMusicLibrary', options);
  }

  $saveToPhotoGallery(media: unknown, callbacks: unknown): void {
    this.noteStandIn('saveToPhotoGallery');
    if (isObject(callbacks)) this.answer(callbacks.success, SUCCESS);
  }

  $takeScreenshot(callback: unknown): void {
    const media = this.device.create<Blob>('Ti.Blob').showing(SCREEN.width, SCREEN.height).proxy;
    this.noteStandIn('takeScreenshot');
    this.answer(callback, { ...SUCCESS, media });
  }
}

export class Contacts extends Picking {
  $showContacts(options: unknown): void {
    this.cancel('showContacts', options);
  }
}

export class Clipboard extends Module {
  private text?: string;

  $setText(text: unknown): void {
    this.text = String(text);
  }

  $getText(): string {
    return this.text ?? '';
  }

  $hasText(): boolean {
    return this.text !== undefined;
  }

  $clearText(): void {
    this.text = undefined;
  }
}

const digestOf = (algorithm: string, data: unknown): string =>
  createHash(algorithm).update(bytesOf(data)).digest('hex');

export class Utils extends Module {
  $md5HexDigest(data: unknown): string {
    return digestOf('md5', data);
  }

  $sha1(data: unknown): string {
    return digestOf('sha1', data);
  }

  $sha256(data: unknown): string {
    return digestOf('sha256', data);
  }

  $base64encode(data: unknown): object {
    return blobOf(this.device, Buffer.from(bytesOf(data).toString('base64')), 'text/plain');
  }

  $base64decode(data: unknown): object {
    return blobOf(this.device, Buffer.from(bytesOf(data).toString(), 'base64'));
  }
}
