import { Module } from '../proxy/module';
import { Native } from '../proxy/native';
import type { NetworkHost } from './http-client';

export class NetworkModule extends Module<NetworkHost> {
  protected override readonly stateForTests = ['online', 'networkType', 'networkTypeName'];
  $online = true;
  $networkTypeName = 'WIFI';
  $networkType = this.unmodelled('NETWORK_WIFI');
  $encodeURIComponent = encodeURIComponent;
  $decodeURIComponent = decodeURIComponent;

  $removeAllHTTPCookies(): void {
    this.device.network.cookies.clear();
  }

  $removeHTTPCookiesForDomain(domain: unknown): void {
    this.device.network.cookies.clear(String(domain));
  }
}

export class Cookie extends Native {
  $isValid(): boolean {
    const { name, value, domain, path } = this.stored;
    return Boolean(name && value && domain && path);
  }
}
