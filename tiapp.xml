<?xml version="1.0" encoding="UTF-8"?>
<ti:app xmlns:ti="http://ti.appcelerator.org">
  <id>com.example.readinglist</id>
  <name>Reading List</name>
  <version>1.0</version>
  <publisher>ti-anneal</publisher>
  <description>The sample app of ti-anneal</description>
  <icon>appicon.png</icon>
  <guid>6f1c2a9e-5b47-4d38-9a60-2e7d81c4b3f5</guid>
  <sdk-version>13.4.1.GA</sdk-version>
  <property name="ti.ui.defaultunit" type="string">dp</property>
  <deployment-targets>
    <target device="android">true</target>
    <target device="iphone">true</target>
    <target device="ipad">true</target>
  </deployment-targets>
  <ios>
    <enable-launch-screen-storyboard>true</enable-launch-screen-storyboard>
    <use-app-thinning>true</use-app-thinning>
    <plist>
      <dict>
        <key>NSLocationWhenInUseUsageDescription</key>
        <string>Shows where you are reading.</string>
        <key>UIUserInterfaceStyle</key>
        <string>Light</string>
      </dict>
    </plist>
  </ios>
  <android xmlns:android="http://schemas.android.com/apk/res/android">
    <manifest android:versionCode="1">
      <uses-permission android:name="android.permission.ACCESS_COARSE_LOCATION"/>
      <uses-permission android:name="android.permission.ACCESS_FINE_LOCATION"/>
    </manifest>
  </android>
  <plugins>
    <plugin version="1.0">ti.alloy</plugin>
    <plugin>ti.anneal</plugin>
  </plugins>
</ti:app>
